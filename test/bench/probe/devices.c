// The device that the remapper reads, and the devices that it writes.
#include "probe.h"
#include <sys/epoll.h>

static int source, sensor, source_node, outputs;

static void find_source_node(void) {
  char name[64], pattern[128], node[64];
  glob_t found;
  ioctl(source, UI_GET_SYSNAME(sizeof name), name);
  snprintf(pattern, sizeof pattern, "/sys/class/input/%s/event*", name);
  if (glob(pattern, 0, NULL, &found)) fail("the source has no node");
  snprintf(node, sizeof node, "/dev/input%s", strrchr(found.gl_pathv[0], '/'));
  globfree(&found);
  setenv("SOURCE_NODE", node, 1);
  source_node = open(node, O_RDONLY | O_CLOEXEC);
}

static void declare(int device, int type, int request, int first, int last) {
  ioctl(device, UI_SET_EVBIT, type);
  for (int code = first; code <= last; code++) ioctl(device, request, code);
}

// Two sticks and two triggers, or an accelerometer and a gyroscope with 16 counts for each degree a second.
static void declare_axes(int device, bool is_sensor) {
  declare(device, EV_ABS, UI_SET_ABSBIT, ABS_X, ABS_RZ);
  for (int code = ABS_X; code <= ABS_RZ; code++) {
    bool is_trigger = !is_sensor && (code == ABS_Z || code == ABS_RZ);
    struct input_absinfo range = {.minimum = is_trigger ? 0 : -32768, .maximum = is_trigger ? 255 : 32767, .resolution = 16 * is_sensor};
    ioctl(device, UI_ABS_SETUP, &(struct uinput_abs_setup){code, range});
  }
}

static void create(int device, struct uinput_setup setup) {
  setup.id = (struct input_id){BUS_USB, 0x1209, 0xbe00, 1};
  if (ioctl(device, UI_DEV_SETUP, &setup) || ioctl(device, UI_DEV_CREATE)) fail("cannot create the source");
}

void plug_source(const char *kind) {
  source = open("/dev/uinput", O_WRONLY | O_CLOEXEC);
  if (!strcmp(kind, "keyboard")) {
    declare(source, EV_KEY, UI_SET_KEYBIT, KEY_ESC, KEY_COMPOSE);
  } else if (!strcmp(kind, "mouse")) {
    declare(source, EV_KEY, UI_SET_KEYBIT, BTN_LEFT, BTN_EXTRA);
    declare(source, EV_REL, UI_SET_RELBIT, REL_X, REL_Y);
    declare(source, EV_REL, UI_SET_RELBIT, REL_WHEEL, REL_WHEEL);
  } else {
    int buttons[][2] = {{BTN_A, BTN_B}, {BTN_X, BTN_Y}, {BTN_TL, BTN_TR}, {BTN_SELECT, BTN_THUMBR}};
    for (size_t i = 0; i < COUNT(buttons); i++) declare(source, EV_KEY, UI_SET_KEYBIT, buttons[i][0], buttons[i][1]);
    declare_axes(source, false);
    sensor = open("/dev/uinput", O_WRONLY | O_CLOEXEC);
    ioctl(sensor, UI_SET_PROPBIT, INPUT_PROP_ACCELEROMETER);
    declare_axes(sensor, true);
    create(sensor, (struct uinput_setup){.name = "Bench Sensor"});
  }
  create(source, (struct uinput_setup){.name = "Bench Device"});
  find_source_node();
}

// Tells that the remapper is ready without sending it anything, so that the first sample is its first event.
bool source_is_grabbed(void) {
  if (ioctl(source_node, EVIOCGRAB, 1)) return true;
  ioctl(source_node, EVIOCGRAB, 0);
  return false;
}

// Opens the nodes that have appeared since the last call.
void open_outputs(void) {
  static bool is_open[1024];
  glob_t nodes;
  if (!outputs) outputs = epoll_create1(EPOLL_CLOEXEC);
  if (glob("/dev/input/event*", 0, NULL, &nodes)) fail("no input nodes");
  for (size_t i = 0; i < nodes.gl_pathc; i++) {
    int number = atoi(nodes.gl_pathv[i] + strlen("/dev/input/event"));
    if (is_open[number]) continue;
    is_open[number] = true;
    int fd = open(nodes.gl_pathv[i], O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    epoll_ctl(outputs, EPOLL_CTL_ADD, fd, &(struct epoll_event){EPOLLIN, {.fd = fd}});
  }
  globfree(&nodes);
}

static void send_frame(int device, int type, int code, int value) {
  struct input_event frame[] = {{.type = type, .code = code, .value = value}, {.type = EV_SYN}};
  if (write(device, frame, sizeof frame) < 0) fail("cannot write to the source");
}

void send_event(int type, int code, int value) { send_frame(source, type, code, value); }
void send_sensor_event(int type, int code, int value) { send_frame(sensor, type, code, value); }
void send_key(int code, int value) { send_event(EV_KEY, code, value); }

void send_motion(int x, int y) {
  struct input_event frame[] = {{.type = EV_REL, .code = REL_X, .value = x}, {.type = EV_REL, .code = REL_Y, .value = y}, {.type = EV_SYN}};
  if (write(source, frame, sizeof frame) < 0) fail("cannot write to the source");
}

// The number of events from one device, or 0 after the timeout.
int read_output(struct input_event *events, int capacity, int timeout_ms) {
  struct epoll_event ready;
  if (epoll_wait(outputs, &ready, 1, timeout_ms) < 1) return 0;
  ssize_t size = read(ready.data.fd, events, capacity * sizeof *events);
  if (size < 0) fail("an output device went away");
  return size / sizeof *events;
}
