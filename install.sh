#!/usr/bin/env bash
# Installs remaki and its service. docs/install.md explains it.
set -euo pipefail
umask 022
PATH=$PATH:/usr/sbin:/sbin

usage() {
  cat <<'END'
Usage: sudo ./install.sh USER           install or upgrade, and run the service as USER
       sudo ./install.sh --no-service   install the files only, as for the user unit
       sudo ./install.sh --uninstall    remove all that was installed; configs stay

Variables: NODE     the Node to use, 20.19 or later
           PREFIX   /usr/local by default
           DESTDIR  for packagers: write under this folder, and start nothing
END
}

say() { printf '%s\n' "$*"; }
warn() { printf 'install.sh: %s\n' "$*" >&2; }
die() { warn "$*"; exit 1; }
misuse() { warn "$*"; usage >&2; exit 2; }

source_dir=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
destdir=${DESTDIR:-}
prefix=${PREFIX:-/usr/local}
prefix=${prefix%/}
lib=$prefix/lib/remaki
main=dist/src/cli/main.js
user_file=/etc/systemd/system/remaki.service.d/user.conf
# /usr/local may be mounted after systemd and udev have read their folders.
if [[ $prefix == /usr ]]; then system=/usr/lib; else system=/etc; fi

is_live() { [[ -z $destdir ]]; }
has_systemd() { [[ -d /run/systemd/system ]]; }
home_of() { getent passwd -- "$1" | cut -d: -f6; }

# The record of what was written: "CHECKSUM PATH" for a file, and "folder PATH".
# It lets an upgrade and an uninstall touch nothing that is someone else's or was edited.
record=$destdir$lib/installed.txt
declare -A recorded=() written=()

read_record() {
  [[ -f $record ]] || return 0
  local mark path
  while read -r mark path; do recorded[$path]=$mark; done < "$record"
}

write_record() {
  local path
  for path in "${!recorded[@]}"; do say "${recorded[$path]} $path"; done | LC_ALL=C sort -k2 > "$record.new"
  mv -f "$record.new" "$record"
}

checksum() { local sum; sum=$(sha256sum); say "${sum%% *}"; }
exists() { [[ -e $destdir$1 || -L $destdir$1 ]]; }
has_checksum() { [[ -f $destdir$1 && ! -L $destdir$1 && $(checksum < "$destdir$1") == "$2" ]]; }
is_ours() { has_checksum "$1" "${recorded[$1]:-}"; }

# Dies unless files can be made in each of these folders, or in what will hold it. Not even root may on a read-only mount.
check_folders() {
  local path
  for path; do
    path=$destdir$path
    while [[ ! -e $path && ! -L $path ]]; do path=$(dirname -- "$path"); done
    [[ -d $path && -w $path ]] || die "cannot write to $path. Nothing was changed.
Make it a writable folder. If it is read-only by design, as on NixOS, see \"Read-only systems\" in $source_dir/docs/install.md"
  done
}

make_folder() {
  [[ -n $1 && ! -d $destdir$1 ]] || return 0
  make_folder "${1%/*}"
  mkdir "$destdir$1"
  recorded[$1]=folder
}

# put MODE PATH < CONTENT. The file is made in place, so it gets its folder's SELinux label.
put() {
  local mode=$1 path=$2 sum
  make_folder "${path%/*}"
  cat > "$destdir$path.new"
  sum=$(checksum < "$destdir$path.new")
  written[$path]=yes
  if exists "$path" && ! is_ours "$path" && ! has_checksum "$path" "$sum" && [[ $path != "$user_file" ]]; then
    rm "$destdir$path.new"
    warn "kept $path, which was edited or is not from this script"
    return
  fi
  chmod "$mode" "$destdir$path.new"
  mv -f "$destdir$path.new" "$destdir$path"
  recorded[$path]=$sum
}

remove_unwritten_files() {
  local path
  for path in "${!recorded[@]}"; do
    [[ ${recorded[$path]} != folder && -z ${written[$path]:-} ]] || continue
    if is_ours "$path"; then rm "$destdir$path"; elif exists "$path"; then warn "kept $path, which was edited"; fi
    unset 'recorded[$path]'
  done
}

# Newest first. sudo resets PATH, which hides these.
managed_nodes() {
  local home=$1
  [[ -n $home ]] || return 0
  printf '%s\n' "$home"/{.nvm,.config/nvm}/versions/node/*/bin/node "$home"/.local/share/nvm/*/bin/node \
    "$home"/{.fnm,.local/share/fnm}/node-versions/*/installation/bin/node "$home"/.volta/tools/image/node/*/bin/node \
    "$home"/{.local/share/mise/installs/node,.asdf/installs/nodejs}/*/bin/node | { grep -vF '*' || true; } | sort -rV
}

# Root runs the Node that is chosen, so only the homes of those who could as well edit this script are searched.
node_candidates() {
  if [[ -n ${NODE:-} ]]; then command -v "$NODE" || true; return; fi
  type -ap node nodejs || true
  local account
  for account in "${SUDO_USER:-${DOAS_USER:-$EUID}}" "$(stat -c %u "$source_dir")"; do managed_nodes "$(home_of "$account")"; done
  say "$destdir$lib/node"
}

# Sets node, and node_binary, which differs for a link or a version manager's shim.
find_node() {
  local probe='const [a, b] = process.versions.node.split(".").map(Number); a > 20 || (a === 20 && b >= 19) ? process.execPath : ""'
  while IFS= read -r node; do
    node_binary=$("$node" -p "$probe" 2> /dev/null < /dev/null) && [[ -n $node_binary ]] && return
  done < <(node_candidates)
  [[ -z ${NODE:-} ]] || die "NODE=$NODE is not Node 20.19 or later"
  die "found no Node 20.19 or later. Install one, or name yours: sudo env NODE=\"\$(command -v node)\" $0 ${user:---no-service}"
}

# koffi's binary for 32-bit ARM would otherwise fail with "Illegal instruction", or have koffi call for a compiler.
check_arm() {
  [[ $("$node" -p process.arch) == arm ]] || return 0
  local processor libc
  processor=$(uname -m)
  [[ $processor != armv[1-6]* ]] ||
    die "remaki needs an ARMv7 processor or later, and this is $processor. Nothing was installed"
  libc=$(getconf GNU_LIBC_VERSION 2> /dev/null) || libc="no glibc"
  if [[ ! $libc =~ ^glibc\ 2\.([0-9]+) ]] || ((BASH_REMATCH[1] < 34)); then
    die "on 32-bit ARM remaki needs glibc 2.34 or later, and this system has $libc. Nothing was installed.
Upgrade to Debian 12, Raspberry Pi OS 12 or the like, or use a 64-bit system"
  fi
}

# As the checkout's owner, so that it gets no files of root's.
npm_in_checkout() {
  local owner as_owner=()
  owner=$(stat -c %U "$source_dir")
  if ((EUID == 0)) && [[ $owner != root && $owner != UNKNOWN ]]; then as_owner=(runuser -u "$owner" --); fi
  (cd "$source_dir" && "${as_owner[@]}" env PATH="${node_binary%/*}:$PATH" npm "$@") ||
    die "\"npm $*\" failed in $source_dir. Nothing was installed"
}

build_if_stale() {
  [[ -f $source_dir/tsconfig.json ]] || return 0
  if [[ $source_dir/package-lock.json -nt $source_dir/node_modules/.package-lock.json ]]; then
    say "Fetching dependencies"
    npm_in_checkout ci --include=dev --ignore-scripts
  fi
  # Every build changes the mode of this file, even one that has no reason to write it.
  if [[ ! -f $source_dir/$main || ! -d $source_dir/dist/share ]] ||
    [[ -n $(find "$source_dir"/{src,integrations} -newermc "$source_dir/$main" -print -quit) ]]; then
    say "Building"
    npm_in_checkout run -s build
  fi
}

# The new copy is made and tried beside the old one, which a failure leaves as it was.
install_program() {
  local staged=$destdir$lib.new trial_node=$node
  make_folder "${lib%/*}"
  rm -rf "$staged" "$destdir$lib.old"
  trap 'rm -rf "$destdir$lib.new"' EXIT
  "$node" "$source_dir/dist/src/cli/install/copy-package.js" "$staged"
  # Any other Node may go with the next "nvm uninstall", or lie in a home that is locked at boot or barred by SELinux.
  if [[ ! $node =~ ^(/usr|/usr/local)?/bin/[a-z0-9.-]+$ || $node_binary != /usr/* ]]; then
    install -m 755 "$node_binary" "$staged/node"
    if "$staged/node" --version &> /dev/null; then
      say "Copied $node_binary for remaki's own use"
      node=$lib/node trial_node=$staged/node
    else
      # One from conda finds its libraries beside itself.
      rm "$staged/node"
      say "$node_binary cannot run from a copy, so remaki uses it where it is. Run this script again before you remove it"
      node="'${node_binary//\'/\'\\\'\'}'" trial_node=$node_binary
    fi
  fi
  "$trial_node" "$staged/dist/src/linux/libc.js" || die "remaki does not load with $node_binary. Nothing was installed"

  [[ ! -f $record ]] || cp "$record" "$staged/"
  [[ ! -e $destdir$lib ]] || mv "$destdir$lib" "$destdir$lib.old"
  mv "$staged" "$destdir$lib"
  rm -rf "$destdir$lib.old"
  trap write_record EXIT
}

shared_files() { [[ ! -d $1/dist/share ]] || find "$1/dist/share" -type f -printf '%P\n'; }

install_files() {
  local from=$destdir$lib launcher=$prefix/bin/remaki node_options file
  # "npm install -g" may have put its own link there, which finds Node through PATH.
  if exists "$launcher" && [[ -L $destdir$launcher || -z ${recorded[$launcher]:-} ]]; then launcher+=-service; fi
  node_options=$(sed -n '1s/^#!.* node//p' "$from/$main")
  put 755 "$launcher" <<END
#!/bin/sh
exec $node$node_options $lib/$main "\$@"
END
  put 644 "$system/systemd/system/remaki.service" < <(sed "s|/usr/local/bin/remaki|$launcher|" "$from/systemd/remaki.service")
  put 644 "$system/systemd/user/remaki.service" < <(sed "s|/usr/local/bin/remaki|$launcher|" "$from/systemd/user/remaki.service")
  put 644 "$system/udev/rules.d/61-remaki.rules" < "$from/systemd/61-remaki.rules"
  put 644 "$system/modules-load.d/remaki.conf" < "$from/systemd/modules-load.conf"
  while IFS= read -r file; do put 644 "$prefix/share/$file" < "$from/dist/share/$file"; done < <(shared_files "$from")
  if [[ -n $user ]]; then put 644 "$user_file" < <(printf '[Service]\nUser=%s\n' "$user"); else written[$user_file]=yes; fi
  remove_unwritten_files
  write_record
  trap - EXIT
  if is_live && command -v restorecon > /dev/null; then restorecon -R "$lib" "${!written[@]}" 2> /dev/null || true; fi
}

apply_udev_rules() {
  [[ -e /run/udev/control ]] || return 0
  udevadm control --reload
  [[ ! -e /sys/class/misc/uinput ]] || udevadm trigger --settle /sys/class/misc/uinput
}

notice_rivals() {
  local rival
  for rival in makima makita; do
    if has_systemd && { systemctl -q is-active "$rival" || systemctl -q is-enabled "$rival"; } 2> /dev/null; then
      warn "the $rival service holds the devices that remaki needs. To hand them over: sudo systemctl disable --now $rival"
    elif grep -qsx "$rival" /proc/[0-9]*/comm; then
      warn "$rival is running, and holds the devices that remaki needs. Stop it, and remaki takes them over"
    fi
  done
}

start_service() {
  local waited=0
  systemctl -q enable remaki.service
  systemctl reset-failed remaki.service 2> /dev/null || true
  systemctl restart remaki.service || true
  # The daemon opens its socket once it has uinput and has read its config.
  while [[ $(systemctl show -p SubState --value remaki.service) == running ]] && ((waited++ < 240)); do
    if [[ -S /run/remaki/control.sock ]]; then
      say "remaki runs as $user, now and from boot. Backspace+Escape+Enter stops it."
      say "Until there is a config folder, a gamepad is a mouse, except in games. Hold its home button to turn that off or on."
      say "Next, as $user: remaki init"
      return
    fi
    sleep 0.25
  done
  journalctl -u remaki.service -n 15 --no-pager >&2 || true
  die "remaki is installed, but its service did not start. See $lib/docs/troubleshooting.md"
}

check_user() {
  local uid
  if is_live; then
    uid=$(id -u -- "$user" 2> /dev/null) || die "there is no user \"$user\""
    ((uid != 0)) || die "name the user whose desktop this is, not root: the commands in the config run as that user"
    getent group input > /dev/null || die "there is no input group. Create it: sudo groupadd --system input"
    # systemd refuses some names that directory services allow.
    [[ $user =~ ^[[:alnum:]_][[:alnum:]_.-]*$ ]] || user=$uid
  fi
  [[ $user =~ ^[[:alnum:]_][[:alnum:]_.-]*$ && $user != root && $user != 0 ]] || die "the service cannot run as \"$user\""
}

install_all() {
  local path
  check_folders "$system"/{systemd/{system,user},udev/rules.d,modules-load.d} "$prefix"/{bin,lib,share} ${user:+"${user_file%/*}"}
  [[ -z $user ]] || check_user
  if [[ -d $destdir$lib && ! -f $record && ! -f $destdir$lib/$main ]]; then die "$destdir$lib is not from this script. Move it away"; fi
  find_node
  check_arm
  build_if_stale
  [[ -f $source_dir/$main ]] || die "$source_dir has no $main. Run this script from a checkout or an installed package"
  while IFS= read -r path; do check_folders "$(dirname "$prefix/share/$path")"; done < <(shared_files "$source_dir")
  is_live || mkdir -p "$destdir"
  install_program
  install_files
  say "Installed remaki in $destdir$lib"
  is_live || return 0

  modprobe uinput 2> /dev/null || [[ -e /sys/class/misc/uinput ]] || warn "cannot load the uinput module. After a kernel update, reboot"
  apply_udev_rules
  notice_rivals
  if ! has_systemd; then
    [[ -n $user ]] || return 0
    if systemctl -q enable remaki.service 2> /dev/null; then
      say "systemd is not running, as in a chroot. The service starts at the next boot."
    else
      warn "there is no systemd. Have your init system start \"remaki run\" as $user, with the input group"
    fi
    return
  fi
  systemctl daemon-reload
  if [[ -n $user ]]; then start_service; else systemctl try-restart remaki.service; fi
}

uninstall_all() {
  local path
  [[ -f $record ]] || { say "remaki is not installed in $destdir$lib"; return; }
  check_folders "${lib%/*}"
  for path in "${!recorded[@]}"; do ! is_ours "$path" || check_folders "${path%/*}"; done
  if is_live && has_systemd; then
    systemctl -q disable --now remaki.service || warn "could not stop the service"
    systemctl reset-failed remaki.service 2> /dev/null || true
  elif is_live; then
    systemctl -q disable remaki.service 2> /dev/null || true
  fi
  remove_unwritten_files
  rm -rf "$destdir$lib"
  while IFS= read -r path; do
    [[ -z $path ]] || rmdir "$destdir$path" 2> /dev/null || true
  done < <(printf '%s\n' "${!recorded[@]}" | LC_ALL=C sort -r)
  if exists "${user_file%/*}"; then warn "kept your own changes to the service, in ${user_file%/*}"; fi
  if is_live; then
    # Back to the kernel's default, and then to what other rules say.
    if [[ -c /dev/uinput ]]; then chown root:root /dev/uinput && chmod 600 /dev/uinput; fi
    apply_udev_rules
    ! has_systemd || systemctl daemon-reload
  fi
  say "Removed remaki. Configs were left as they are."
}

user='' action=install_all
(($# <= 1)) || misuse "expected one argument, and got $#"
case ${1:-} in
  -h | --help) usage; exit ;;
  --uninstall) action=uninstall_all ;;
  --no-service) ;;
  -*) misuse "unknown option $1" ;;
  '') ! is_live || misuse "name the user that the service runs as" ;;
  *) user=$1 ;;
esac
# It goes into a unit and a script unquoted.
[[ $prefix =~ ^(/[[:alnum:]_.+-]+)+$ ]] || die "PREFIX must be an absolute path of letters, digits and . _ + -"
if is_live && ((EUID != 0)); then die "this needs root: sudo $0 $*"; fi
read_record
"$action"
