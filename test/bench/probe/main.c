// probe LOAD DEVICE DESKTOP COMMAND SCRIPT: starts a remapper with COMMAND, puts LOAD on DEVICE and prints lines of JSON.
// The remapper turns Q into B, or into N while app1 has the focus, and adds a byte to COMMAND_LOG on F9.
// DESKTOP is "niri" or "none". An empty COMMAND measures the kernel alone.
#include "probe.h"
#include <sched.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>

#define COMMAND_LOG "/run/bench-commands"
enum { STROKES = 2000, FOCUS_CHANGES = 200, MOUSE_FRAMES = 24000, MOUSE_PERIOD = 125, IDLE_SECONDS = 60, SETTLED_SECONDS = 3 };

static pid_t remapper;
static double launched;

double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * SECOND + time.tv_nsec / 1e3;
}

void sleep_until(double time) {
  long long nanoseconds = time * 1e3;
  clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){nanoseconds / 1000000000, nanoseconds % 1000000000}, NULL);
}

void rest(double time) { sleep_until(now() + time); }

static void stop_remapper(void) {
  if (!remapper) return;
  kill(-remapper, SIGKILL);
  waitpid(remapper, NULL, 0);
}

_Noreturn void fail(const char *why) {
  printf("{\"error\":\"%s\"}\n", why);
  stop_remapper();
  exit(1);
}

static void launch(const char *command) {
  launched = now();
  remapper = fork();
  if (remapper == 0) {
    setsid();
    dup2(STDERR_FILENO, STDOUT_FILENO);
    execl("/bin/sh", "sh", "-c", command, NULL);
    _exit(127);
  }
}

static void await_remapper(bool desktop) {
  // Generous, because the instruction clock races while the guest waits for the host's files.
  for (double deadline = now() + 3600 * SECOND;; rest(100 * MS)) {
    if ((!desktop || serve_desktop()) && source_is_grabbed()) break;
    if (waitpid(remapper, NULL, WNOHANG) == remapper) fail("the remapper exited");
    if (now() > deadline) fail(source_is_grabbed() ? "the remapper never subscribed to the desktop" : "the remapper never grabbed");
  }
  sleep_until(launched + SETTLED_SECONDS * SECOND);
}

// For figures of the steady state, which would otherwise hold the CPU time and the wakes of the start.
static void await_quiet(void) {
  for (double before = -INFINITY, cpu; (cpu = usage_of(remapper).cpu) > before + 10 * MS; before = cpu) rest(1.5 * SECOND);
}

// Presses or releases Q, and returns the key that comes out.
static int stroke(int value) {
  struct input_event events[64];
  send_key(KEY_Q, value);
  for (int count; (count = read_output(events, COUNT(events), 5000));) {
    for (struct input_event *event = events; event < events + count; event++) {
      bool expected = remapper ? event->code == KEY_B || event->code == KEY_N : event->code == KEY_Q;
      if (event->type == EV_KEY && event->value == value && expected) return event->code;
    }
  }
  fail("a key was lost or not remapped");
}

static int tap(void) {
  stroke(1);
  return stroke(0);
}

void print_samples(const double *samples, int count) {
  printf("\"samples\":[");
  for (int i = 0; i < count; i++) printf("%s%.2f", i ? "," : "", samples[i]);
  printf("]");
}

// Every 50 ms, in turn, the focus changes and a command fires.
static void disturb(int turn) {
  if (turn % 2 == 0) {
    focus_window(turn / 2 % 2 == 0);
  } else {
    send_key(KEY_F9, 1);
    send_key(KEY_F9, 0);
  }
}

// Strokes come at seeded, uneven times, so that they meet the remapper in every phase of its other work.
static void measure_keys(bool busy) {
  static double samples[STROKES];
  int turns = 0, in_second_app = 0;
  double start = now(), due = start;
  unlink(COMMAND_LOG);
  srand48(1);
  for (int i = 0; i < STROKES; i++) {
    due += (5 + 30 * drand48()) * MS;
    for (; busy && start + turns * 50 * MS < due; turns++) {
      sleep_until(start + turns * 50 * MS);
      disturb(turns);
    }
    sleep_until(due);
    double sent = now();
    int key = stroke(i % 2 == 0);
    samples[i] = now() - sent;
    in_second_app += key == KEY_N;
  }
  rest(SECOND);
  struct stat log = {0};
  stat(COMMAND_LOG, &log);
  printf("{\"commandsSent\":%d,\"commandsRun\":%ld,\"inSecondApp\":%d,", turns / 2, (long)log.st_size, in_second_app);
  print_samples(samples, STROKES);
  printf("}\n");
}

// An upper bound: the taps that look for the new binding are 0.2 ms apart, and take the one CPU from the work that they wait for.
static void measure_focus(void) {
  static double samples[FOCUS_CHANGES];
  for (int i = 0; i < FOCUS_CHANGES; i++) {
    int window = i % 2 == 0, wanted = window ? KEY_N : KEY_B;
    rest(100 * MS);
    if (tap() == wanted) fail("the binding changed before the focus");
    double sent = now();
    focus_window(window);
    do {
      if (now() - sent > 5 * SECOND) fail("the bindings did not follow the focus");
      rest(0.2 * MS);
    } while (tap() != wanted);
    samples[i] = now() - sent;
  }
  printf("{");
  print_samples(samples, FOCUS_CHANGES);
  printf("}\n");
}

// Types from the launch on. The samples are the keys between the first one that is remapped and the settled time.
static void measure_start(void) {
  static double samples[STROKES];
  struct input_event events[64];
  int count = 0;
  long answers = host_answers();
  for (bool is_remapped = false; !is_remapped;) {
    if (now() - launched > 60 * SECOND) fail("no key was remapped");
    open_outputs();
    send_key(KEY_Q, 1);
    send_key(KEY_Q, 0);
    rest(20 * MS);
    for (int size; (size = read_output(events, COUNT(events), 0));) {
      for (int i = 0; i < size; i++) is_remapped |= events[i].type == EV_KEY && events[i].code == KEY_B;
    }
  }
  double first_key = now() - launched;
  answers = host_answers() - answers;
  do {
    rest(50 * MS);
    double sent = now();
    stroke(count % 2 == 0);
    samples[count++] = now() - sent;
  } while (now() - launched < SETTLED_SECONDS * SECOND);
  printf("{\"firstKeySeconds\":%.2f,\"hostAnswers\":%ld,", first_key / SECOND, answers);
  print_samples(samples, count);
  printf("}\n");
}

static int take_motion(int timeout_ms) {
  struct input_event events[64];
  int moved = 0;
  for (int count; (count = read_output(events, COUNT(events), timeout_ms));) {
    for (int i = 0; i < count; i++) moved += events[i].type == EV_REL && events[i].code == REL_X ? events[i].value : 0;
  }
  return moved;
}

// Each frame moves one unit along X, so the motion that is missing is the number of frames lost.
static void measure_mouse(void) {
  double cpu = usage_of(remapper).cpu, start = now();
  int moved = 0;
  for (int i = 0; i < MOUSE_FRAMES; i++) {
    sleep_until(start + i * MOUSE_PERIOD);
    moved += take_motion(0);
    send_motion(1, -1);
  }
  moved += take_motion(100);
  printf("{\"lostFrames\":%d,\"cpuPerFrame\":%.2f}\n", MOUSE_FRAMES - moved, (usage_of(remapper).cpu - cpu) / MOUSE_FRAMES);
}

static void measure_idle(void) {
  for (int i = 0; i < 100; i++, rest(20 * MS)) tap();
  rest(SECOND);
  struct usage before = usage_of(remapper);
  rest(IDLE_SECONDS * SECOND);
  struct usage after = usage_of(remapper);
  printf("{\"seconds\":%d,\"wakes\":%ld,\"inputThreads\":%ld,\"inputWakes\":%ld,\"residentMb\":%.1f,\"privateMb\":%.1f}\n", IDLE_SECONDS,
         after.wakes - before.wakes, after.input_threads, after.input_wakes - before.input_wakes,
         after.resident_kb / 1024.0, after.private_kb / 1024.0);
}

int main(int argc, char **argv) {
  if (argc != 6) fail("usage: probe LOAD DEVICE DESKTOP COMMAND SCRIPT");
  const char *load = argv[1], *command = argv[4];
  bool desktop = !strcmp(argv[3], "niri");
  // Above every remapper, so that no sample includes the probe's own wait for the CPU.
  if (sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &(struct sched_param){90})) fail("cannot run in real time");
  plug_source(argv[2]);
  if (desktop) start_desktop();
  if (*command) launch(command);
  if (*command && strcmp(load, "start")) await_remapper(desktop);
  open_outputs();

  if (!strcmp(load, "late") || !strcmp(load, "focus") || !strcmp(load, "mouse") || !strcmp(load, "idle")) await_quiet();

  if (!strcmp(load, "keys") || !strcmp(load, "late")) measure_keys(false);
  else if (!strcmp(load, "busy")) measure_keys(true);
  else if (!strcmp(load, "focus")) measure_focus();
  else if (!strcmp(load, "mouse")) measure_mouse();
  else if (!strcmp(load, "idle")) measure_idle();
  else if (!strcmp(load, "start")) measure_start();
  else if (!strcmp(load, "script")) measure_script(argv[5], remapper);
  else fail("unknown load");
  stop_remapper();
}
