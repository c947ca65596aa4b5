import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedFolder } from './cache.js';

const FETCH_KERNEL = `
  apt-get download "$(apt-cache depends linux-image-amd64 | awk '/Depends: linux-image/ { print $2 }')"
  dpkg-deb --extract ./*.deb .
  rm ./*.deb
  [ -e lib ] || ln -s usr/lib lib
  depmod --basedir . "$(ls lib/modules)"
  ln -s boot/vmlinuz-* vmlinuz`;

// Installing it would remove the BusyBox that most Debian machines boot with.
const FETCH_BUSYBOX = `
  apt-get download busybox-static
  dpkg-deb --extract ./*.deb tree
  find tree -path '*/bin/busybox' -exec mv {} . ';'
  rm -r ./*.deb tree`;

// Modules are numbered so that init.sh loads each after those that it needs.
const PACK_INITRD = `
  kernel=$1 busybox=$2 init=$3; shift 3
  mkdir -p tree/bin tree/modules
  cp "$busybox" tree/bin/
  printf %s "$init" > tree/init
  chmod +x tree/init
  number=100
  modprobe --dirname "$kernel" --set-version "$(ls "$kernel/lib/modules")" --show-depends --all "$@" |
    awk '$1 == "insmod" && !seen[$2]++ { print $2 }' |
    while read -r module; do cp "$module" "tree/modules/$((number++))-$(basename "$module")"; done
  (cd tree && find . | "$busybox" cpio -o -H newc) > initrd
  rm -r tree`;

const BOOT_MODULES = ['virtio_pci', '9pnet_virtio', '9p', 'overlay', 'evdev', 'uinput', 'uhid'];

/** Debian's kernel, unpacked in the cache and never installed. */
export function prepareKernel() {
  const kernel = cachedFolder('kernel', FETCH_KERNEL);
  const busybox = join(cachedFolder('busybox', FETCH_BUSYBOX), 'busybox');
  const init = readFileSync(join(import.meta.dirname, 'init.sh'), 'utf8');
  const initrd = cachedFolder('initrd', PACK_INITRD, [kernel, busybox, init, ...BOOT_MODULES]);
  return { image: join(kernel, 'vmlinuz'), initrd: join(initrd, 'initrd'), modules: join(kernel, 'lib/modules') };
}
