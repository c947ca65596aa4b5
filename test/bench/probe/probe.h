// Measures any remapper from outside, through the real kernel. See main.c.
#define _GNU_SOURCE
#include <fcntl.h>
#include <glob.h>
#include <linux/uinput.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>
#include <unistd.h>

#define MS 1e3
#define SECOND 1e6
#define COUNT(array) (sizeof(array) / sizeof *(array))

// main.c. Times are in microseconds.
double now(void);
void sleep_until(double time);
_Noreturn void fail(const char *why);
void rest(double time);
void print_samples(const double *samples, int count);

// script.c
void measure_script(char *script, pid_t remapper);

// devices.c
void plug_source(const char *kind);
bool source_is_grabbed(void);
void open_outputs(void);
void send_key(int code, int value);
void send_event(int type, int code, int value);
void send_sensor_event(int type, int code, int value);
void send_motion(int x, int y);
int read_output(struct input_event *events, int capacity, int timeout_ms);

// desktop.c
void start_desktop(void);
bool serve_desktop(void);
void focus_window(int index);

// usage.c
struct usage { double cpu; long wakes, input_wakes, input_threads, resident_kb, private_kb; };
struct usage usage_of(pid_t session);
long host_answers(void);
