// Messages between the master and its workers. Sending never waits, waiting never spins, and one
// peer's messages arrive in order.
#pragma once

#include "common/base/error.h"
#include "common/base/vector.h"

typedef enum {
  MESSAGE_BATCH = 1,
  MESSAGE_REPLY,
  MESSAGE_NOTICE,
  MESSAGE_STOP,         // empty; a worker answers in kind, and sends nothing more
  MESSAGE_INPUT,        // what the kind of the next batch opens
  MESSAGE_CANCEL,       // empty; the batches before it are answered with what is done
  MESSAGE_RELAY,        // where an input comes from, and where it goes next
  MESSAGE_HANGUP,       // never sent: the peer is gone
  MESSAGE_PULSE,        // empty: the peer is at work. It may overtake its other messages
  MESSAGE_BEGUN,        // empty: the worker begins the next job of a watched batch
  MESSAGE_INPUT_WANTED, // empty: the rank that was to pass on the input has not
  MESSAGE_RELEASE,      // empty, under MPI: all workers have stopped, and may end MPI
} MessageKind;

// MPI counts bytes in an int.
#define LARGEST_MESSAGE ((size_t)INT32_MAX)

typedef struct {
  uint32_t peer; // a rank
  MessageKind kind;
  Bytes bytes;  // pass from the sender to the channel, and from the channel to the receiver
  bool is_lent; // the sender keeps the bytes instead, unchanged until the peer has answered or a flush
} Message;

typedef struct Channel Channel;
struct Channel {
  void (*send)(Channel *channel, Message message);
  // Also moves along what is being sent. False if nothing arrives in time; `seconds` may be 0 or INFINITY.
  bool (*receive)(Channel *channel, double seconds, Message *message);
  // Frees the channel. Under MPI, every rank must call it, once all that was sent to it has arrived.
  void (*close)(Channel *channel);
  // False unless all that was sent to the peer leaves in time. NULL where workers can reach only the master.
  bool (*flush)(Channel *channel, uint32_t peer, double seconds);

  bool allows_threads;   // one at a time
  size_t arriving_bytes; // of messages whose progress cannot be seen
};

static inline bool links_workers(const Channel *channel) { return channel->flush != NULL; }

// Takes over stream sockets to consecutive ranks.
Channel *socket_channel_new(const int *sockets, size_t count, uint32_t first_rank);

// For a rank that has hung up.
void socket_channel_reconnect(Channel *channel, uint32_t rank, int socket);

// Whether the MPI that pnk was built with can be started through PMI, as MPICH's and Intel's launchers do.
bool mpi_speaks_pmi(void);

// Starts MPI, under a launcher that goes on without a rank if it `tolerates_faults`. Returns NULL on error.
Channel *mpi_channel_new(bool tolerates_faults, uint32_t *rank, uint32_t *ranks, Error *error);

// Ends every rank at once, and has the launcher exit with `status`. Starts MPI if need be.
_Noreturn void mpi_end_all_ranks(ExitStatus status);
