// Plays kinds of strokes, one kind after another. A script is "NAME STEP STEP ...;NAME ...", and each kind's steps repeat.
// The step "TYPE,CODE,VALUE" sends that event, and "TYPE,CODE,VALUE=TYPE,CODE,VALUE" also times the answer.
#include "probe.h"

enum { ROUNDS = 300, MOST_STEPS = 16 };

struct step { int in[3], out[3]; bool is_timed; };

static double time_answer(const struct step *step) {
  struct input_event events[64];
  double sent = now();
  send_event(step->in[0], step->in[1], step->in[2]);
  for (int count; (count = read_output(events, COUNT(events), 5000));) {
    for (struct input_event *event = events; event < events + count; event++) {
      if (event->type == step->out[0] && event->code == step->out[1] && event->value == step->out[2]) return now() - sent;
    }
  }
  fail("an answer did not come");
}

static void measure_kind(char *text) {
  static double samples[ROUNDS * MOST_STEPS];
  struct step steps[MOST_STEPS];
  struct input_event stale[64];
  int step_count = 0, sample_count = 0;
  const char *name = strsep(&text, " ");
  fprintf(stderr, "probe: %s\n", name);
  for (char *word; step_count < MOST_STEPS && (word = strsep(&text, " "));) {
    struct step *step = &steps[step_count++];
    step->is_timed = sscanf(word, "%d,%d,%d=%d,%d,%d", step->in, step->in + 1, step->in + 2, step->out, step->out + 1, step->out + 2) == 6;
  }
  for (int i = 0; i < ROUNDS * step_count; i++) {
    const struct step *step = &steps[i % step_count];
    rest((5 + 30 * drand48()) * MS);
    while (read_output(stale, COUNT(stale), 0));
    if (step->is_timed) samples[sample_count++] = time_answer(step);
    else send_event(step->in[0], step->in[1], step->in[2]);
  }
  // Printed only now, so that a failure leaves nothing but its own message on the last line.
  printf("{\"kind\":\"%s\",", name);
  print_samples(samples, sample_count);
  printf("}\n");
  rest(300 * MS);
}

void measure_script(char *script) {
  srand48(1);
  for (char *kind; (kind = strsep(&script, ";"));) measure_kind(kind);
}
