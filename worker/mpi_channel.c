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

// User-level failure mitigation. They are weak, so that one binary suits Open MPI 4, which lacks them, and 5.
// NOLINTBEGIN(readability-identifier-naming,readability-redundant-declaration)
int MPIX_Comm_failure_ack(MPI_Comm comm) __attribute__((weak));
int MPIX_Comm_failure_get_acked(MPI_Comm comm, MPI_Group *failed) __attribute__((weak));
// NOLINTEND(readability-identifier-naming,readability-redundant-declaration)

typedef struct {
  MPI_Request request;
  Message message;
} Transfer;

typedef VECTOR(Transfer) Transfers;

typedef struct {
  Channel channel;
  Transfers outgoing, incoming; // oldest first
  bool *is_gone;                // by rank
  Handles hangups;              // yet to be reported
} Mpi;

// MPI returns an error only where it can go on without the peer.
static bool succeeds(Mpi *self, uint32_t peer, int result) {
  if (result != MPI_SUCCESS && !self->is_gone[peer]) {
    self->is_gone[peer] = true;
    PUSH(self->hangups, peer);
  }
  return result == MPI_SUCCESS;
}

// Until the failures are acknowledged, every probe fails.
static void find_failed_ranks(Mpi *self, int result) {
  MPI_Group failed;
  if (!MPIX_Comm_failure_ack || MPIX_Comm_failure_ack(MPI_COMM_WORLD) != MPI_SUCCESS ||
      MPIX_Comm_failure_get_acked(MPI_COMM_WORLD, &failed) != MPI_SUCCESS || failed == MPI_GROUP_EMPTY) {
    MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_call_errhandler(MPI_COMM_WORLD, result);
    return;
  }
  MPI_Group world;
  int count;
  MPI_Comm_group(MPI_COMM_WORLD, &world);
  MPI_Group_size(failed, &count);
  for (int i = 0, rank; i < count; i++) {
    MPI_Group_translate_ranks(failed, 1, &i, world, &rank);
    succeeds(self, (uint32_t)rank, result);
  }
  MPI_Group_free(&world);
  MPI_Group_free(&failed);
}

// A transfer that has failed is over too, and its message becomes a pulse, which means nothing by then.
static bool is_over(Mpi *self, Transfer *transfer) {
  int is_complete = false;
  if (succeeds(self, transfer->message.peer, MPI_Test(&transfer->request, &is_complete, MPI_STATUS_IGNORE)))
    return is_complete;
  transfer->message.kind = MESSAGE_PULSE;
  return true;
}

static void free_what_was_sent(Mpi *self) {
  size_t kept = 0;
  FOR_EACH (transfer, self->outgoing) {
    if (!is_over(self, transfer))
      self->outgoing.items[kept++] = *transfer;
    else if (!transfer->message.is_lent)
      RELEASE(transfer->message.bytes);
  }
  self->outgoing.count = kept;
}

static void send_message(Channel *channel, Message message) {
  Mpi *self = (Mpi *)channel;
  PUSH(self->outgoing, (Transfer){MPI_REQUEST_NULL, message});
  if (!self->is_gone[message.peer])
    succeeds(self, message.peer,
             MPI_Isend(message.bytes.items, (int)message.bytes.count, MPI_BYTE, (int)message.peer,
                       (int)message.kind, MPI_COMM_WORLD, &LAST(self->outgoing).request));
  if (message.kind == MESSAGE_PULSE || message.kind == MESSAGE_BEGUN) // no poll follows these
    free_what_was_sent(self);
}

static bool probe(Mpi *self, MPI_Status *status) {
  int found = false;
  int result = MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, status);
  if (result != MPI_SUCCESS)
    find_failed_ranks(self, result);
  return found && result == MPI_SUCCESS;
}

static bool start_receiving(Mpi *self) {
  MPI_Status status;
  bool is_found = probe(self, &status);
  if (!is_found && !probe(self, &status)) // one that finds nothing goes on to poll the network
    return false;
  int size;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Bytes bytes = {allocate((size_t)size, 1), (size_t)size, (size_t)size};
  Message message = {(uint32_t)status.MPI_SOURCE, status.MPI_TAG, bytes, false};
  PUSH(self->incoming, (Transfer){MPI_REQUEST_NULL, message});
  self->channel.arriving_bytes += bytes.count;
  if (succeeds(self, message.peer,
               MPI_Irecv(bytes.items, size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
                         &LAST(self->incoming).request)))
    return true;
  LAST(self->incoming).message.kind = MESSAGE_PULSE;
  return false;
}

static bool has_its_turn(const Transfers *incoming, size_t index) {
  const Message *message = &incoming->items[index].message;
  for (size_t earlier = 0; earlier < index && message->kind != MESSAGE_PULSE; earlier++)
    if (incoming->items[earlier].message.peer == message->peer)
      return false;
  return true;
}

static bool take_arrived(Mpi *self, Message *message) {
  Transfers *incoming = &self->incoming;
  for (size_t i = 0; i < incoming->count; i++) {
    Transfer *transfer = &incoming->items[i];
    if (has_its_turn(incoming, i) && is_over(self, transfer)) {
      *message = transfer->message;
      self->channel.arriving_bytes -= message->bytes.count;
      memmove(transfer, transfer + 1, (--incoming->count - i) * sizeof *transfer);
      return true;
    }
  }
  if (!self->hangups.count)
    return false;
  *message = (Message){.peer = POP(self->hangups), .kind = MESSAGE_HANGUP};
  return true;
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
    if (take_arrived(self, message))
      return true;
    double waited = clock_seconds() - start;
    if (waited >= seconds)
      return false;
    nap(waited);
  }
}

static bool is_sending_to(Mpi *self, uint32_t peer) {
  free_what_was_sent(self);
  FOR_EACH (transfer, self->outgoing)
    if (transfer->message.peer == peer)
      return true;
  return false;
}

static bool flush_messages(Channel *channel, uint32_t peer, double seconds) {
  for (double start = clock_seconds(); is_sending_to((Mpi *)channel, peer); nap(clock_seconds() - start))
    if (clock_seconds() - start >= seconds)
      return false;
  return true;
}

static void close_mpi(Channel *channel) {
  Mpi *self = (Mpi *)channel;
  while (self->outgoing.count)
    flush_messages(channel, self->outgoing.items->message.peer, INFINITY);
  MPI_Finalize();
  RELEASE(self->outgoing);
  RELEASE(self->incoming);
  RELEASE(self->hangups);
  free(self->is_gone);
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

static bool start_mpi(int *threading) {
  choose_defaults();
  sigset_t before = hold_signals();
  bool started = MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, threading) == MPI_SUCCESS;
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

Channel *mpi_channel_new(bool tolerates_faults, uint32_t *rank, uint32_t *ranks, Error *error) {
  // The barrier in Open MPI's MPI_Finalize can wait forever for a dead rank, and the ranks have taken leave
  // of each other by then.
  if (tolerates_faults)
    setenv("OMPI_MCA_async_mpi_finalize", "1", false);
  int threading;
  if (!start_mpi(&threading))
    return run_failed(error, "cannot start MPI"), NULL;
  MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
  int number;
  MPI_Comm_rank(MPI_COMM_WORLD, &number);
  *rank = (uint32_t)number;
  MPI_Comm_size(MPI_COMM_WORLD, &number);
  *ranks = (uint32_t)number;
  Mpi *self = allocate(1, sizeof *self);
  *self = (Mpi){.channel = {send_message, receive_message, close_mpi, flush_messages,
                            .allows_threads = threading >= MPI_THREAD_SERIALIZED},
                .is_gone = allocate_zeroed(*ranks, sizeof(bool))};
  return &self->channel;
}

void mpi_end_all_ranks(ExitStatus status) {
  // Slurm takes a code of 0 for none, and would report the killed ranks. An exit status has only eight bits.
  enum { SUCCESS_AS_A_CODE = 256 };
  int started;
  MPI_Initialized(&started);
  if (started || start_mpi(&(int){0}))
    MPI_Abort(MPI_COMM_WORLD, status == STATUS_OK ? SUCCESS_AS_A_CODE : (int)status);
  platform_exit_at_once((int)status);
}
