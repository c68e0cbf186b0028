"""What the set-up script would install, against a mock of apt-get and of the compiler."""

import shutil
import subprocess
import unittest

from harness import ROOT, main, scratch

# A header is there once its name is in the file `have`.
MOCKS = {
    "id": "echo $USER_ID",
    "sudo": 'echo sudo >> log; exec "$@"',
    "apt-get": 'echo "$*" >> log; case $* in *libflint-dev*) echo flint/flint.h >> have; esac',
    "cc": '''while read -r word name less release; do case $word in
                 '#include') name=${name#<}; grep -qx "${name%>}" have || exit 1;;
                 '#if') [ "$FLINT" -ge "$release" ] || exit 1;;
             esac; done''',
    "make": "", "autoconf": "", "automake": "", "libtoolize": "", "nproc": "echo 1"}
HEADERS = ["stdio.h", "gmp.h", "mpfr.h", "mpc.h"]


class SetUp(unittest.TestCase):
    def set_up(self, have, flint, user_id=0, status=0):
        """What was asked of sudo and apt-get, and what the user was told."""
        folder = scratch(self)
        for name, body in MOCKS.items():
            (folder / name).write_text(f"#!/bin/sh\n{body}\n")
            (folder / name).chmod(0o755)
        for name in ("env", "grep", "dirname"):
            (folder / name).symlink_to(shutil.which(name))
        (folder / "have").write_text("\n".join(have) + "\n")
        (folder / "log").touch()
        done = subprocess.run(
            [shutil.which("bash"), "-euc", '. "$0"; need_build_tools', ROOT / "scripts/setup.sh"],
            env={"PATH": str(folder), "FLINT": str(flint), "USER_ID": str(user_id)}, cwd=folder,
            stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
        self.assertEqual((done.returncode, done.stdout), (status, ""), done.stderr)
        return (folder / "log").read_text(), done.stderr

    def test_nothing_is_installed_where_nothing_is_missing(self):
        self.assertEqual(self.set_up([*HEADERS, "flint/flint.h", "acb.h"], 20900, 1000), ("", ""))

    def test_arb_is_installed_for_flint_2_only(self):
        asked, told = self.set_up(HEADERS, 20900)
        self.assertRegex(asked, r"^.* update\n.* libflint-dev\n.* libflint-arb-dev\n$")
        self.assertIn("installing missing packages: libflint-arb-dev", told)
        asked, _ = self.set_up(HEADERS[:-1], 30001, user_id=1000)
        self.assertRegex(asked, r"^sudo\n.* update\nsudo\n.* libmpc-dev libflint-dev\n$")

    def test_an_old_flint_is_named(self):
        self.assertIn("FLINT 2.9 or later", self.set_up(HEADERS, 20804, status=1)[1])


if __name__ == "__main__":
    main()
