#!/usr/bin/env bash
# Tests the board driver against Linux's own hid-wiimote: the virtual board goes on uhid in a QEMU
# guest, and the driver reads it through hidapi and hidraw.
#
# Usage: scripts/kernel-test.sh PATH/TO/gardenpath
# Needs Debian on x86-64 with qemu-system-x86, cpio and xz-utils. The guest's kernel and busybox are
# fetched once with `apt-get download`, and kept in ~/.cache/gardenpath/guest.
set -euo pipefail

if [[ $# -ne 1 || ! -f $1 || ! -x $1 ]]; then
    echo "usage: $0 PATH/TO/gardenpath (an already built binary)" >&2
    exit 2
fi
binary=$1
cache=${XDG_CACHE_HOME:-$HOME/.cache}/gardenpath/guest
modules=(hid uhid ff-memless evdev hid-wiimote)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

missing() {
    if [[ ${CI:-} == true ]]; then
        echo "error: the kernel test needs $1" >&2
        exit 1
    fi
    echo "The kernel test was skipped: it needs $1"
    exit 0
}

fetch_guest() {
    local package module file
    package=$(apt-cache depends linux-image-amd64 2>/dev/null |
        awk '$1 == "Depends:" && $2 ~ /^linux-image-/ && !seen++ { print $2 }') || true
    [[ -n $package ]] || missing "Debian's package linux-image-amd64 (try apt-get update)"
    mkdir "$work/packages" "$work/unpacked" "$work/guest"
    (cd "$work/packages" && apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$package" busybox-static) ||
        missing "to download $package and busybox-static (try apt-get update)"
    dpkg-deb --extract "$work"/packages/busybox-static*.deb "$work/unpacked"
    cp "$(find "$work/unpacked" -type f -name busybox -perm -u+x -print -quit)" "$work/guest/busybox"
    dpkg-deb --fsys-tarfile "$work"/packages/linux-image*.deb |
        tar -x -C "$work/unpacked" --wildcards '*/vmlinuz*' '*/drivers/hid/*' '*/drivers/input/*'
    cp "$(find "$work/unpacked" -type f -name 'vmlinuz*' -print -quit)" "$work/guest/vmlinuz"
    for module in "${modules[@]}"; do
        file=$(find "$work/unpacked" -name "$module.ko*" -print -quit)
        xz --decompress --force --stdout "$file" >"$work/guest/$module.ko"
    done
    mkdir -p "$(dirname "$cache")"
    rm -rf "$cache"
    mv "$work/guest" "$cache"
}

[[ $(uname -sm) == "Linux x86_64" ]] || missing "Linux on x86-64"
for tool in qemu-system-x86_64 cpio xz; do
    command -v "$tool" >/dev/null || missing "$tool (apt-get install qemu-system-x86 cpio xz-utils)"
done
[[ -f $cache/vmlinuz ]] || fetch_guest

root=$work/root
mkdir -p "$root"/{bin,dev,etc,proc,sys,tmp}
chmod 1777 "$root/tmp"
cp "$cache/busybox" "$root/bin/"
cp "$cache"/*.ko "$root/"
cp "$binary" "$root/bin/gardenpath"
while read -r library; do
    install -D "$library" "$root$library"
    dirname "$library"
done < <(ldd "$binary" | grep -o '/[^ ]* (0x' | cut -d' ' -f1) | sort -u | paste -sd: >"$root/etc/libraries"
echo "${modules[*]}" >"$root/etc/modules"
echo 'nobody:x:65534:65534::/tmp:/bin/sh' >"$root/etc/passwd"

cat >"$root/init" <<'GUEST'
#!/bin/busybox sh
/bin/busybox --install -s /bin
export PATH=/bin LD_LIBRARY_PATH="$(cat /etc/libraries)"
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
for module in $(cat /etc/modules); do insmod "/$module.ko"; done
cd /tmp
echo
echo "note: Linux $(uname -r)"

# check WHAT COMMAND...
check() {
    what=$1
    shift
    if said=$("$@" 2>&1); then echo "pass: $what${said:+: $said}"; else echo "FAIL: $what${said:+: $said}"; fi
}
# says TEXT COMMAND...
says() {
    text=$1
    shift
    output=$("$@" 2>&1)
    echo "$output" | grep -q "$text" || { echo "$output"; false; }
}
eventually() {
    for _ in $(seq 100); do
        "$@" >/dev/null 2>&1 && return
        sleep 0.1
    done
    false
}
tell() {
    echo "$1" >&3
    read -r answer <&4
    [ "$answer" = ok ] || echo "FAIL: $1: $answer"
}
kernel_node() {
    name=$(grep -l "Nintendo Wii Remote Balance Board" /sys/class/input/event*/device/name) || return
    echo "/dev/input/$(echo "$name" | cut -d/ -f5)"
}
connections() { [ "$(grep -c '# connected' driver.log)" = "$1" ]; }

check "without a board, the doctor says so" says "no Bluetooth adapter" gardenpath board doctor

mkfifo commands answers
gardenpath board virtual --uhid --log board.log <commands >answers &
board=$!
exec 3>commands 4<answers
check "hid-wiimote recognises a Balance Board" eventually kernel_node
check "the doctor finds it through hidraw" says "The board is ready" gardenpath board doctor
check "a user without the udev rule is told to install it" \
    says "udev-rule" su nobody -c "LD_LIBRARY_PATH=$LD_LIBRARY_PATH gardenpath board doctor"
rule_matches() {
    pattern=$(gardenpath board udev-rule | sed -n 's/^SUBSYSTEM=="hidraw", KERNELS=="\([^"]*\)".*/\1/p')
    device=$(basename "$(readlink /sys/class/hidraw/hidraw0/device)")
    echo "$device"
    case $device in $pattern) ;; *) false ;; esac
}
check "the udev rule's pattern matches the device" rule_matches

gardenpath board monitor --record driver.csv --log driver.log >monitor.txt 3>&- &
monitor=$!
check "the driver connects" eventually connections 1

# The kernel gives each sensor as an axis, in units of 10 g. An event is twelve 16-bit words here,
# with its type, code and value in the last four.
agrees() {
    od -An -v -w24 -td2 events | awk -v ours="$(tail -n 1 driver.csv)" '
        $9 == 3 { kernel[$10] = $11 / 100 }
        END {
            split(ours, kg, ",")
            split("18 16 19 17", axis, " ")
            for (sensor = 1; sensor <= 4; sensor++) {
                if (!(axis[sensor] in kernel)) { print "the kernel gave no reading"; exit 1 }
                apart = kg[sensor + 1] - kernel[axis[sensor]]
                if (apart < 0) apart = -apart
                if (apart > worst) worst = apart
            }
            printf "at most %.3f kg apart", worst
            exit (worst > 0.05)
        }'
}
closes=0
for loads in "1 2 3 4" "17 17 17 17" "16.5 8.25 25.1 33.9" "34 50 0.4 75" "64 21.3 40 12.7"; do
    cat "$(kernel_node)" >events 3>&- &
    reader=$!
    sleep 0.3
    tell "load $loads"
    sleep 0.5
    check "driver and kernel agree on $loads kg" agrees
    kill "$reader"
    closes=$((closes + 1))
    sleep 0.7
done
gaps_are_recorded() {
    gaps=$(grep -c '# gap' driver.log)
    echo "$gaps gaps for $closes closes"
    [ "$gaps" -ge "$closes" ]
}
check "closing the kernel's input node is recorded as a gap" gaps_are_recorded

# Reading the battery makes the kernel ask for a status report.
statuses=10
for _ in $(seq $statuses); do
    cat /sys/class/power_supply/wiimote_battery*/capacity >/dev/null
    sleep 0.7
done
stream_comes_back() {
    awk '
        / # gap/ { unrecorded = 0; gaps++ }
        $2 == "<" && $3 == "34" {
            missed += unrecorded
            pause = last ? ($1 - last) * 1000 : 0
            unrecorded = pause > 90.01
            if (pause > longest) longest = pause
            last = $1
        }
        { end = $1 }
        END {
            if ((end - last) * 1000 > longest) longest = (end - last) * 1000
            printf "longest pause %.0f ms; %d gaps recorded, %d missed", longest, gaps, missed
            exit (!last || longest > 150 || missed > 0)
        }' driver.log
}
check "the stream is always back within 150 ms" stream_comes_back

tell disconnect
check "a disconnect is noticed" eventually grep -q "link to the Balance Board broke" monitor.txt
tell connect
check "the driver reconnects by itself" eventually connections 2
check "and leaves the kernel its input node" eventually kernel_node
kill "$monitor"
exec 3>&-
wait "$board"

kernel_interfered() {
    stops=$(grep -c '> 12 00 30' board.log)
    echo "$stops times"
    [ "$stops" -ge $((closes + statuses)) ]
}
check "the kernel did switch the board to buttons only" kernel_interfered
only_start_up_writes() {
    grep -q '> 16' driver.log && ! grep '> 16' driver.log | grep -v -e 'A4 00 F0 01 55' -e 'A4 00 FB 01 00'
}
check "the driver wrote no register but the two of the start-up" only_start_up_writes
echo "note: finished"
poweroff -f
GUEST
chmod +x "$root/init"
(cd "$root" && find . | cpio --quiet --create --format=newc --owner=0:0) >"$work/initramfs"

# With -icount the guest's clock counts instructions, 2 ns each, so a busy host cannot make it late.
memory=$((256 + 4 * $(du -m "$work/initramfs" | cut -f1)))
timeout 900 qemu-system-x86_64 -accel tcg -icount shift=1,sleep=off -m "$memory" -nic none \
    -display none -monitor none -serial "file:$work/console" -no-reboot \
    -kernel "$cache/vmlinuz" -initrd "$work/initramfs" \
    -append "console=ttyS0 loglevel=1 panic=-1 cryptomgr.notests mitigations=off" </dev/null || true

tr -d '\r' <"$work/console" | tee "$work/report"
passed=$(grep -c '^pass: ' "$work/report" || true)
failed=$(grep -c '^FAIL: ' "$work/report" || true)
if ! grep -q '^note: finished' "$work/report"; then
    echo "FAIL: the guest did not finish"
    failed=$((failed + 1))
fi
echo "kernel: $passed passed, $failed failed"
[[ $failed -eq 0 ]]
