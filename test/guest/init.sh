#!/bin/busybox sh
# The guest's first process: puts a writable overlay on the host's files and hands over to the job.
set -e
/bin/busybox --install -s /bin
for module in /modules/*; do insmod "$module"; done

share=trans=virtio,version=9p2000.L,msize=512000
mkdir /host /changes /merged
mount -t 9p -o $share,cache=loose,ro host /host
mount -t tmpfs changes /changes
mkdir -m 755 /changes/upper /changes/work
mount -t overlay -o lowerdir=/host,upperdir=/changes/upper,workdir=/changes/work root /merged

cd /merged
mount -t proc proc proc
mount -t sysfs sysfs sys
mount -t devtmpfs devtmpfs dev
mount -t tmpfs -o mode=755 tmpfs run
mkdir dev/pts dev/shm run/job run/guest
mount -t devpts devpts dev/pts
mount -t tmpfs tmpfs dev/shm
mount -t 9p -o $share job run/job
ln -s /proc/self/fd dev/fd
ln -s fd/0 dev/stdin
ln -s fd/1 dev/stdout
ln -s fd/2 dev/stderr
ip link set lo up

cp /bin/busybox run/job/.guest/* run/guest/
exec switch_root /merged /run/guest/busybox sh /run/guest/start
