#!/usr/bin/env bash
# A long run draws a bar on the terminal behind its launcher, and clears it before a result or an error.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

command -v python3 >/dev/null || skip "python3 is missing"
tridiagonal 5 2 -1 >a.mtx
mkfifo slow.xml

# watch <parameter list> <arguments>. Runs on a terminal, and leaves its bytes in out. The list arrives only once the
# bar has been drawn twice.
watch() {
  TERM=xterm python3 - "$1" "${launch[@]}" "${@:2}" --params slow.xml >out <<'END'
import contextlib, os, pty, subprocess, sys
master, slave = pty.openpty()
run = subprocess.Popen(sys.argv[2:], stdin=subprocess.DEVNULL, stdout=slave, stderr=slave)
os.close(slave)
seen = b""
while seen.count(b"Reading") < 2:
    seen += os.read(master, 4096)
with open("slow.xml", "w") as pipe:
    pipe.write(sys.argv[1])
with contextlib.suppress(OSError):
    while more := os.read(master, 4096):
        seen += more
run.wait()
sys.stdout.buffer.write(seen)
END
  grep -qaF -- '[----------------] 0%  Reading the input' out || fail "there was no bar"
  # What stays on the screen of each line is what follows its last erasure.
  sed 's/\r$//; s/.*\x1b\[K//' out >screen
  if grep -qE '\[[#-]+\]|Reading' screen; then fail "the bar stayed"; fi
}

watch '<ParameterList/>' count a.mtx --interval 0 4
grep -qx 5 screen || fail "the count is not on a line of its own"
watch '<ParameterList/>' solve a.mtx --smallest 2
grep -qx '# converged' screen || fail "the values do not start on a line of their own"
watch 'nonsense' count a.mtx --interval 0 4
grep -q '^rfddes: error' screen || fail "the error is not on a line of its own"
