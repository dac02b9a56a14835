"""Runs a command, and prints its seconds and peak kibibytes.

This is a process of its own because a child's peak memory starts at its parent's.
"""

import os
import sys
import time

if __name__ == "__main__":
    output, *command = sys.argv[1:]
    redirect = (
        os.POSIX_SPAWN_OPEN,
        1,
        output,
        os.O_WRONLY | os.O_CREAT | os.O_TRUNC,
        0o644,
    )
    start = time.perf_counter()
    child = os.posix_spawn(command[0], command, os.environ, file_actions=[redirect])
    _, status, usage = os.wait4(child, 0)
    print(
        time.perf_counter() - start,
        usage.ru_maxrss // (1024 if sys.platform == "darwin" else 1),
    )
    sys.exit(os.waitstatus_to_exitcode(status))
