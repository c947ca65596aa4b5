// What all the processes of a session have used so far, from /proc.
#include "probe.h"

static const char *task_file(const char *task, const char *name) {
  static char text[8192];
  char path[128];
  snprintf(path, sizeof path, "%s/%s", task, name);
  int fd = open(path, O_RDONLY | O_CLOEXEC);
  ssize_t size = read(fd, text, sizeof text - 1);
  close(fd);
  text[size < 0 ? 0 : size] = 0;
  return text;
}

static long field(const char *status, const char *label) {
  const char *at = strstr(status, label);
  return at ? atol(at + strlen(label)) : 0;
}

struct usage usage_of(pid_t session) {
  struct usage total = {0};
  glob_t tasks;
  if (glob("/proc/[0-9]*/task/*", 0, NULL, &tasks)) fail("cannot list threads");
  for (size_t i = 0; i < tasks.gl_pathc; i++) {
    pid_t process, thread;
    if (sscanf(tasks.gl_pathv[i], "/proc/%d/task/%d", &process, &thread) != 2 || getsid(process) != session) continue;
    total.cpu += atof(task_file(tasks.gl_pathv[i], "schedstat")) / 1000;
    const char *status = task_file(tasks.gl_pathv[i], "status");
    long wakes = field(status, "\nvoluntary_ctxt_switches:") + field(status, "\nnonvoluntary_ctxt_switches:");
    total.wakes += wakes;
    if (strstr(status, "Name:\tremaki-input\n")) {
      total.input_threads++;
      total.input_wakes += wakes;
    }
    if (process == thread) {
      total.resident_kb += field(status, "\nVmRSS:");
      total.private_kb += field(status, "\nRssAnon:");
    }
  }
  globfree(&tasks);
  return total;
}

// Each answer from the host's files is an interrupt of a virtio device.
long host_answers(void) {
  char line[256];
  long total = 0;
  FILE *interrupts = fopen("/proc/interrupts", "re");
  if (!interrupts) fail("cannot count interrupts");
  while (fgets(line, sizeof line, interrupts)) total += strstr(line, "virtio") ? field(line, ":") : 0;
  fclose(interrupts);
  return total;
}
