"""Compiles the C library into the Python package. CC, CPPFLAGS, CFLAGS and LDFLAGS are honoured, and
NHMP_ARCHIVE may name a libnhmp.a that is already built from this source."""

from __future__ import annotations

import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

(VERSION,) = re.findall(r"AC_INIT\(\[nh-mp\], \[(.*?)\]", Path("configure.ac").read_text())
LIBRARY = [path.as_posix() for path in sorted(Path("src").rglob("*.c")) if path.parts[1] != "cli"]
WORKER = ["src/cli/process.c", "src/cli/syntax.c", "bindings/python/worker.c"]
# FLINT 3 contains Arb, which has two names beside FLINT 2.9.
ARB_CHOICES: list[list[str]] = [[], ["-lflint-arb"], ["-larb"]]
LIBRARIES = ["-lflint", "-lmpc", "-lmpfr", "-lgmp", "-lm"]
TRIAL = """
#include <mpc.h>
#include <flint/flint.h>
#if __FLINT_RELEASE < 20900
#error FLINT is older than 2.9
#elif !FLINT_USES_TLS || !(FLINT_USES_PTHREAD || FLINT_REENTRANT)
#error FLINT is not thread-safe
#elif __FLINT_RELEASE < 30000
#include <acb.h>
#else
#include <flint/acb.h>
#endif
int main(void) { acb_t z; acb_init(z); acb_clear(z); return !mpfr_buildopt_tls_p(); }
"""
MISSING = """
nhmp needs a C compiler and thread-safe GMP, MPFR, MPC, and FLINT 3 or FLINT 2.9 with Arb.
  Debian, Ubuntu:  apt-get install gcc libgmp-dev libmpfr-dev libmpc-dev libflint-dev
                   and on Debian 12, libflint-arb-dev
  conda-forge:     conda install c-compiler libflint mpc
  Your own in DIR: CPPFLAGS=-IDIR/include LDFLAGS="-LDIR/lib -Wl,-rpath,DIR/lib" pip install ...
"""


def words(variable: str, default: str = "") -> list[str]:
    return shlex.split(os.environ.get(variable) or default)


def find_toolchain() -> tuple[list[str], list[str]]:
    """The compiler with its flags, and the flags that link."""
    compiler = [*words("CC", "cc"), "-std=c11", "-pthread", "-D_GNU_SOURCE", "-O2",
                *words("CPPFLAGS"), *words("CFLAGS")]
    linking = words("LDFLAGS")
    # A conda or Sage environment has its own libraries.
    if Path(sys.base_prefix, "include/flint").is_dir() and sys.base_prefix != "/usr":
        compiler.append(f"-I{sys.base_prefix}/include")
        linking += [f"-L{sys.base_prefix}/lib", f"-Wl,-rpath,{sys.base_prefix}/lib"]
    complaints = []
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(folder, "trial.c"), Path(folder, "trial")
        source.write_text(TRIAL)
        for arb in ARB_CHOICES:
            try:
                for command in ([*compiler, str(source), "-o", str(program), *linking, *arb, *LIBRARIES],
                                [str(program)]):
                    subprocess.run(command, capture_output=True, text=True, check=True)
                return compiler, [*linking, *arb, *LIBRARIES]
            except (OSError, subprocess.CalledProcessError) as error:
                complaints.append(str(getattr(error, "stderr", "") or error))
    raise SystemExit(complaints[0] + MISSING)


class BuildWorker(build_ext):  # type: ignore[misc]
    """The one "extension" is a program, so it serves every version of Python."""

    def get_ext_filename(self, name: str) -> str:
        return os.path.join(*name.split("."))

    def build_extension(self, extension: Extension) -> None:
        compiler, linking = find_toolchain()
        flags = ["-Iinclude", "-Isrc", f'-DPACKAGE_VERSION="{VERSION}"']
        archive = os.environ.get("NHMP_ARCHIVE")

        def compile_one(source: str) -> Path:
            target = Path(self.build_temp, source).with_suffix(".o")
            target.parent.mkdir(parents=True, exist_ok=True)
            subprocess.run([*compiler, *flags, "-c", source, "-o", str(target)], check=True)
            return target

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            objects = list(map(str, pool.map(compile_one, WORKER if archive else extension.sources)))
        objects += [archive] if archive else []
        program = Path(self.get_ext_fullpath(extension.name))
        program.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run([*compiler, *objects, "-o", str(program), *linking], check=True)


class Wheel(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(version=VERSION, ext_modules=[Extension("nhmp.nhmp-worker", [*LIBRARY, *WORKER])],
      cmdclass={"build_ext": BuildWorker, "bdist_wheel": Wheel},
      options={"build": {"build_base": "build-python"}})
