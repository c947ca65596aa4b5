// The smallest Interception Tools plugin that turns Q into B.
#include <linux/input.h>
#include <unistd.h>

int main(void) {
  struct input_event event;
  while (read(STDIN_FILENO, &event, sizeof event) == sizeof event) {
    if (event.type == EV_KEY && event.code == KEY_Q) event.code = KEY_B;
    if (write(STDOUT_FILENO, &event, sizeof event) < 0) return 1;
  }
}
