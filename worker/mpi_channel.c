// A channel over MPI, and the only file that calls it. Open MPI's blocking calls spin, so every
// transfer is a request, and waiting is a series of naps that grow with the wait.
#include "worker/channel.h"

#include "common/base/clock.h"
#include "common/base/output.h"
#include "common/base/platform.h"
#include "common/base/tuning.h"

#include <math.h>
#include <mpi.h>
#include <string.h>

typedef struct {
  MPI_Request request;
  Message message;
} Transfer;

typedef VECTOR(Transfer) Transfers;

typedef struct {
  Channel channel;
  Transfers outgoing, incoming; // oldest first
} Mpi;

static bool is_complete(Transfer *transfer) {
  int complete;
  MPI_Test(&transfer->request, &complete, MPI_STATUS_IGNORE);
  return complete;
}

static void free_what_was_sent(Mpi *self) {
  size_t kept = 0;
  FOR_EACH (transfer, self->outgoing) {
    if (!is_complete(transfer))
      self->outgoing.items[kept++] = *transfer;
    else if (!transfer->message.is_lent)
      RELEASE(transfer->message.bytes);
  }
  self->outgoing.count = kept;
}

// The checker does not know that MPI_Test completes a request.
// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker)
static void send_message(Channel *channel, Message message) {
  Mpi *self = (Mpi *)channel;
  PUSH(self->outgoing, (Transfer){.message = message});
  MPI_Isend(message.bytes.items, (int)message.bytes.count, MPI_BYTE, (int)message.peer, (int)message.kind,
            MPI_COMM_WORLD, &LAST(self->outgoing).request);
}

static bool start_receiving(Mpi *self) {
  int found;
  MPI_Status status;
  MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
  if (!found) // a probe that fails goes on to poll the network, so a second one may succeed
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
  if (!found)
    return false;
  int size;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Bytes bytes = {allocate((size_t)size, 1), (size_t)size, (size_t)size};
  PUSH(self->incoming, (Transfer){.message = {(uint32_t)status.MPI_SOURCE, status.MPI_TAG, bytes, false}});
  MPI_Irecv(bytes.items, size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
            &LAST(self->incoming).request);
  return true;
}

static bool is_first_from_its_peer(const Transfers *incoming, size_t index) {
  for (size_t earlier = 0; earlier < index; earlier++)
    if (incoming->items[earlier].message.peer == incoming->items[index].message.peer)
      return false;
  return true;
}

static bool take_arrived(Transfers *incoming, Message *message) {
  for (size_t i = 0; i < incoming->count; i++) {
    Transfer *transfer = &incoming->items[i];
    if (is_first_from_its_peer(incoming, i) && is_complete(transfer)) {
      *message = transfer->message;
      memmove(transfer, transfer + 1, (--incoming->count - i) * sizeof *transfer);
      return true;
    }
  }
  return false;
}

static void nap(double waited) {
  clock_sleep(fmin(fmax(waited * NAP_SHARE_OF_WAIT, SHORTEST_NAP), LONGEST_NAP));
}

static bool receive_message(Channel *channel, double seconds, Message *message) {
  Mpi *self = (Mpi *)channel;
  for (double start = clock_seconds();;) {
    free_what_was_sent(self);
    while (start_receiving(self))
      continue;
    if (take_arrived(&self->incoming, message))
      return true;
    double waited = clock_seconds() - start;
    if (waited >= seconds)
      return false;
    nap(waited);
  }
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

static void flush_messages(Channel *channel) {
  Mpi *self = (Mpi *)channel;
  for (double start = clock_seconds(); free_what_was_sent(self), self->outgoing.count;)
    nap(clock_seconds() - start);
}

static void close_mpi(Channel *channel) {
  Mpi *self = (Mpi *)channel;
  flush_messages(channel);
  MPI_Finalize();
  RELEASE(self->outgoing);
  RELEASE(self->incoming);
  free(self);
}

// Whatever the user has set wins.
static void choose_defaults(void) {
  setenv("OMPI_MCA_orte_execute_quiet", "1", false);  // pnk says itself why it ends
  setenv("OMPI_MCA_mpi_yield_when_idle", "0", false); // a poll between two jobs must keep the core
  const char *everywhere = getenv("OMPI_COMM_WORLD_SIZE");
  const char *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  if (everywhere && here && strcmp(everywhere, here) == 0) // looking for fast networks doubles the start
    setenv("OMPI_MCA_pml", "ob1", false);
}

static bool start_mpi(void) {
  choose_defaults();
  sigset_t before = hold_signals();
  int provided;
  bool started = MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) == MPI_SUCCESS;
  restore_signals(&before);
  return started;
}

bool mpi_speaks_pmi(void) {
#ifdef OPEN_MPI
  return false; // it speaks PMIx, and under Slurm its start would end the process
#else
  return true;
#endif
}

Channel *mpi_channel_new(uint32_t *rank, uint32_t *ranks, Error *error) {
  if (!start_mpi())
    return run_failed(error, "cannot start MPI"), NULL;
  int number;
  MPI_Comm_rank(MPI_COMM_WORLD, &number);
  *rank = (uint32_t)number;
  MPI_Comm_size(MPI_COMM_WORLD, &number);
  *ranks = (uint32_t)number;
  Mpi *self = allocate(1, sizeof *self);
  *self = (Mpi){.channel = {send_message, receive_message, close_mpi, flush_messages}};
  return &self->channel;
}

void mpi_end_all_ranks(ExitStatus status) {
  int started;
  MPI_Initialized(&started);
  if (started || start_mpi())
    MPI_Abort(MPI_COMM_WORLD, (int)status);
  platform_exit_at_once((int)status);
}
