"""Install a Chromium for the browser tests, unless there is one."""

import os
import shutil
import subprocess
import sys

from tests.harness import system_chromium


def from_debian():
    if not shutil.which("apt-get") or os.geteuid() != 0:
        return False
    steps = (
        ["update"],
        ["install", "-y", "--no-install-recommends", "chromium", "fonts-liberation", "fonts-dejavu-core"],
    )
    env = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    return all(subprocess.run(["apt-get", "-qq", *step], env=env).returncode == 0 for step in steps)


if __name__ == "__main__" and not system_chromium() and not (from_debian() and system_chromium()):
    subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)
