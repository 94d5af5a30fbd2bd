// A channel between processes of one machine. Each message follows a header with its kind and size.
#include "worker/channel.h"

#include "common/base/clock.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

// Whatever fits in the socket can be read while the sender is busy with a job.
enum { WANTED_BUFFER = 4 << 20 };

typedef struct {
  uint32_t kind, size;
} Header;

typedef struct {
  Bytes unsent;
  size_t sent;
  Header header;
  size_t header_read;
  Bytes body;
} Stream;

typedef struct {
  Channel channel;
  struct pollfd *sockets; // a descriptor is -1 once its peer has hung up
  Stream *streams;
  size_t count, turn;
  uint32_t first_rank;
} Sockets;

static bool should_retry(void) { return errno == EAGAIN || errno == EINTR; }

// What a dead peer cannot take is dropped; reading finds out that it is dead.
static void write_some(struct pollfd *socket, Stream *stream) {
  size_t left = stream->unsent.count - stream->sent;
  ssize_t written = send(socket->fd, stream->unsent.items + stream->sent, left, MSG_DONTWAIT | MSG_NOSIGNAL);
  stream->sent += written >= 0 ? (size_t)written : should_retry() ? 0 : left;
  if (stream->sent == stream->unsent.count)
    stream->sent = stream->unsent.count = 0;
  socket->events = stream->unsent.count ? POLLIN | POLLOUT : POLLIN;
}

static void send_message(Channel *channel, Message message) {
  Sockets *self = (Sockets *)channel;
  size_t peer = message.peer - self->first_rank;
  Stream *stream = &self->streams[peer];
  // At once, so that running out of memory leaves no half of a message in front of the one that says so.
  RESERVE(stream->unsent, stream->unsent.count + sizeof(Header) + message.bytes.count);
  bytes_append(&stream->unsent, &(Header){message.kind, (uint32_t)message.bytes.count}, sizeof(Header));
  bytes_append(&stream->unsent, message.bytes.items, message.bytes.count);
  if (!message.is_lent)
    RELEASE(message.bytes);
  write_some(&self->sockets[peer], stream);
}

typedef enum { WHOLE, PARTIAL, ENDED } Reading;

static Reading read_up_to(int socket, uint8_t *bytes, size_t *have, size_t wanted) {
  while (*have < wanted) {
    ssize_t got = recv(socket, bytes + *have, wanted - *have, MSG_DONTWAIT);
    if (got <= 0)
      return got < 0 && should_retry() ? PARTIAL : ENDED;
    *have += (size_t)got;
  }
  return WHOLE;
}

static void read_some(Sockets *self, size_t peer, Message *message) {
  Stream *stream = &self->streams[peer];
  int *socket = &self->sockets[peer].fd;
  Reading reading = read_up_to(*socket, (uint8_t *)&stream->header, &stream->header_read, sizeof(Header));
  if (reading == WHOLE)
    reading = read_up_to(*socket, RESERVE(stream->body, stream->header.size), &stream->body.count,
                         stream->header.size);
  if (reading == PARTIAL) { // real pulses are stuck behind it
    *message = (Message){.peer = self->first_rank + (uint32_t)peer, .kind = MESSAGE_PULSE};
    return;
  }
  *message = (Message){self->first_rank + (uint32_t)peer, stream->header.kind, stream->body, false};
  stream->body = (Bytes){0};
  stream->header_read = 0;
  if (reading == ENDED) {
    message->kind = MESSAGE_HANGUP;
    close(*socket);
    *socket = -1;
    stream->sent = stream->unsent.count = 0;
  }
}

// Takes the peers in turn, so that none is starved.
static bool serve_ready(Sockets *self, Message *message) {
  for (size_t i = 0; i < self->count; i++) {
    size_t peer = self->turn++ % self->count;
    if (self->sockets[peer].revents & POLLOUT)
      write_some(&self->sockets[peer], &self->streams[peer]);
    if (self->sockets[peer].revents & ~POLLOUT) {
      read_some(self, peer, message);
      return true;
    }
  }
  return false;
}

static bool receive_message(Channel *channel, double seconds, Message *message) {
  Sockets *self = (Sockets *)channel;
  double deadline = clock_seconds() + seconds;
  do {
    int milliseconds = isinf(seconds) ? -1 : (int)ceil(seconds * 1000);
    if (poll(self->sockets, self->count, milliseconds) > 0 && serve_ready(self, message))
      return true;
    seconds = deadline - clock_seconds();
  } while (seconds > 0);
  return false;
}

static void close_sockets(Channel *channel) {
  Sockets *self = (Sockets *)channel;
  for (size_t peer = 0; peer < self->count; peer++) {
    if (self->sockets[peer].fd >= 0)
      close(self->sockets[peer].fd);
    RELEASE(self->streams[peer].unsent);
    RELEASE(self->streams[peer].body);
  }
  free(self->sockets);
  free(self->streams);
  free(self);
}

void socket_channel_reconnect(Channel *channel, uint32_t rank, int socket) {
  Sockets *self = (Sockets *)channel;
  self->sockets[rank - self->first_rank] = (struct pollfd){.fd = socket, .events = POLLIN};
  setsockopt(socket, SOL_SOCKET, SO_SNDBUF, &(int){WANTED_BUFFER}, sizeof(int));
}

Channel *socket_channel_new(const int *sockets, size_t count, uint32_t first_rank) {
  Sockets *self = allocate(1, sizeof *self);
  *self = (Sockets){.channel = {.send = send_message,
                                .receive = receive_message,
                                .close = close_sockets,
                                .allows_threads = true},
                    .sockets = allocate(count, sizeof *self->sockets),
                    .streams = allocate_zeroed(count, sizeof *self->streams),
                    .count = count,
                    .first_rank = first_rank};
  for (uint32_t peer = 0; peer < count; peer++)
    socket_channel_reconnect(&self->channel, first_rank + peer, sockets[peer]);
  return &self->channel;
}
