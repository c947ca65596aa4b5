// A stand-in for Niri's socket, with two windows: app0 and app1.
#include "probe.h"
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>

#define WINDOW(id, focused) \
  "{\"id\":" #id ",\"title\":\"Bench\",\"app_id\":\"app" #id "\",\"pid\":1,\"workspace_id\":1,\"is_focused\":" #focused "}"

static int listener, subscriber = -1;

void start_desktop(void) {
  struct sockaddr_un address = {AF_UNIX, "/run/bench-niri.sock"};
  unlink(address.sun_path);
  listener = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (bind(listener, (struct sockaddr *)&address, sizeof address) || listen(listener, 8)) fail("cannot listen as Niri");
  setenv("NIRI_SOCKET", address.sun_path, 1);
  setenv("XDG_CURRENT_DESKTOP", "niri", 1);
}

static void say(int client, const char *text) { send(client, text, strlen(text), MSG_NOSIGNAL); }

// Answers those who have connected. True once one has subscribed.
bool serve_desktop(void) {
  for (int client; (client = accept4(listener, NULL, NULL, SOCK_CLOEXEC)) >= 0;) {
    char request[256] = "";
    if (poll(&(struct pollfd){client, POLLIN, 0}, 1, 10000) > 0) recv(client, request, sizeof request - 1, 0);
    if (strstr(request, "EventStream")) {
      say(client, "{\"Ok\":\"Handled\"}\n{\"WindowsChanged\":{\"windows\":[" WINDOW(0, true) "," WINDOW(1, false) "]}}\n");
      subscriber = client;
    } else {
      say(client, "{\"Ok\":{\"FocusedWindow\":" WINDOW(0, true) "}}\n");
      close(client);
    }
  }
  return subscriber >= 0;
}

void focus_window(int index) {
  if (subscriber >= 0) say(subscriber, index ? "{\"WindowFocusChanged\":{\"id\":1}}\n" : "{\"WindowFocusChanged\":{\"id\":0}}\n");
}
