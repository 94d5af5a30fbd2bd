#include "worker/pulse.h"

#include "common/base/ticker.h"

#include <pthread.h>
#include <time.h>

#define CPU_SECONDS_FOR_A_PULSE 0.25
#define SECONDS_BETWEEN_LOOKS 0.125

typedef struct {
  Channel channel;
  Channel *inner;
  pthread_mutex_t lock; // recursive, since memory may run out inside the channel, and that is reported
  Ticker *ticker;
  clockid_t cpu_clock;
  double last_pulse; // on that clock
} Pulsing;

static double pulse_if_due(void *context) {
  Pulsing *self = context;
  struct timespec used;
  clock_gettime(self->cpu_clock, &used);
  double now = (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
  if (now >= self->last_pulse + CPU_SECONDS_FOR_A_PULSE && pthread_mutex_trylock(&self->lock) == 0) {
    self->inner->send(self->inner, (Message){.kind = MESSAGE_PULSE});
    self->last_pulse = now;
    pthread_mutex_unlock(&self->lock);
  }
  return SECONDS_BETWEEN_LOOKS;
}

static void send_message(Channel *channel, Message message) {
  Pulsing *self = (Pulsing *)channel;
  if (message.kind == MESSAGE_STOP) { // nothing may follow a worker's last word
    ticker_stop(self->ticker);
    self->ticker = NULL;
  }
  pthread_mutex_lock(&self->lock);
  self->inner->send(self->inner, message);
  pthread_mutex_unlock(&self->lock);
}

static bool receive_message(Channel *channel, double seconds, Message *message) {
  Pulsing *self = (Pulsing *)channel;
  pthread_mutex_lock(&self->lock);
  bool has_come = self->inner->receive(self->inner, seconds, message);
  pthread_mutex_unlock(&self->lock);
  return has_come;
}

static bool flush_messages(Channel *channel, uint32_t peer, double seconds) {
  Pulsing *self = (Pulsing *)channel;
  pthread_mutex_lock(&self->lock);
  bool has_left = self->inner->flush(self->inner, peer, seconds);
  pthread_mutex_unlock(&self->lock);
  return has_left;
}

static void close_channel(Channel *channel) {
  Pulsing *self = (Pulsing *)channel;
  ticker_stop(self->ticker);
  self->inner->close(self->inner);
  free(self);
}

Channel *with_pulse(Channel *channel) {
  if (!channel->allows_threads)
    return channel;
  Pulsing *self = allocate(1, sizeof *self);
  *self = (Pulsing){.channel = {.send = send_message,
                                .receive = receive_message,
                                .close = close_channel,
                                .flush = links_workers(channel) ? flush_messages : NULL},
                    .inner = channel,
                    .lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP};
  pthread_getcpuclockid(pthread_self(), &self->cpu_clock);
  self->ticker = ticker_start(pulse_if_due, self, SECONDS_BETWEEN_LOOKS);
  return &self->channel;
}
