// Plays kinds of input, one kind after another. A script is "NAME GAP STEP STEP ...;NAME ...", and each kind's steps repeat.
// GAP is the µs between steps, or 0 for a typist's uneven pace. The step "TYPE,CODE,VALUE" sends that event, and with
// "=TYPE,CODE,VALUE" or "=TYPE,CODE" after it also times the answer. A step that starts with "s" goes to the pad's sensor.
#include "probe.h"

enum { TYPED_ROUNDS = 300, STREAMED_ROUNDS = 2000, MOST_STEPS = 16 };

struct step { bool is_sensor; int in[3], out[3], out_count; };

static void send_step(const struct step *step) {
  (step->is_sensor ? send_sensor_event : send_event)(step->in[0], step->in[1], step->in[2]);
}

static double time_answer(const struct step *step) {
  struct input_event events[64];
  double sent = now();
  send_step(step);
  for (int count; (count = read_output(events, COUNT(events), 5000));) {
    for (struct input_event *event = events; event < events + count; event++) {
      bool has_value = step->out_count < 3 || event->value == step->out[2];
      if (event->type == step->out[0] && event->code == step->out[1] && has_value) return now() - sent;
    }
  }
  fail("an answer did not come");
}

static void measure_kind(char *text, pid_t remapper) {
  static double samples[STREAMED_ROUNDS * MOST_STEPS];
  struct step steps[MOST_STEPS];
  struct input_event stale[64];
  int step_count = 0, sample_count = 0;
  const char *name = strsep(&text, " ");
  int gap = atoi(strsep(&text, " "));
  fprintf(stderr, "probe: %s\n", name);
  for (char *word; step_count < MOST_STEPS && (word = strsep(&text, " "));) {
    struct step *step = &steps[step_count++];
    int *in = step->in, *out = step->out;
    step->is_sensor = *word == 's';
    step->out_count = sscanf(word + step->is_sensor, "%d,%d,%d=%d,%d,%d", in, in + 1, in + 2, out, out + 1, out + 2) - 3;
  }
  int frames = (gap ? STREAMED_ROUNDS : TYPED_ROUNDS) * step_count;
  double cpu = usage_of(remapper).cpu, due = now();
  for (int i = 0; i < frames; i++) {
    const struct step *step = &steps[i % step_count];
    sleep_until(due = (gap ? due + gap : now() + (5 + 30 * drand48()) * MS));
    while (read_output(stale, COUNT(stale), 0));
    if (step->out_count > 0) samples[sample_count++] = time_answer(step);
    else send_step(step);
  }
  // Printed only now, so that a failure leaves nothing but its own message on the last line.
  printf("{\"kind\":\"%s\",\"cpuPerFrame\":%.2f,", name, (usage_of(remapper).cpu - cpu) / frames);
  print_samples(samples, sample_count);
  printf("}\n");
  rest(300 * MS);
}

void measure_script(char *script, pid_t remapper) {
  srand48(1);
  for (char *kind; (kind = strsep(&script, ";"));) measure_kind(kind, remapper);
}
