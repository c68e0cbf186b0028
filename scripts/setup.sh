# shellcheck shell=bash
# What scripts/run, scripts/test and .ci/run share: installing what is missing, and building.
# All of it talks on standard error. NH_BUILD names the build folder (default: build).

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${NH_BUILD:-$root/build}
cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
lists_updated=

say() {
    echo "nh-mp set-up: $*" >&2
}

install_packages() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -y -o DPkg::Lock::Timeout=120)
    if ! command -v apt-get >/dev/null; then
        say "please install what Debian calls: $*"
        return 1
    fi
    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            say "packages are missing, and there is no sudo. As root: apt-get install $*"
            return 1
        fi
        apt=(sudo "${apt[@]}")
    fi
    say "installing missing packages: $*"
    # One source that is out of reach need not stop the others.
    [ -n "$lists_updated" ] || "${apt[@]}" update >&2 || true
    lists_updated=yes
    "${apt[@]}" install --no-install-recommends "$@" >&2 </dev/null
}

preprocesses() {
    # shellcheck disable=SC2086 # both variables are lists of words
    printf '%s\n' "$@" | ${CC:-cc} ${CPPFLAGS:-} -E -x c - >/dev/null 2>&1
}

# Each argument is PROGRAM:PACKAGE or HEADER.h:PACKAGE.
need() {
    local pair missing=()
    for pair in "$@"; do
        case ${pair%:*} in
        *.h) preprocesses "#include <${pair%:*}>" ;;
        *) command -v "${pair%:*}" >/dev/null ;;
        esac || missing+=("${pair#*:}")
    done
    [ ${#missing[@]} -eq 0 ] || install_packages "${missing[@]}"
}

flint_is_at_least() {
    preprocesses '#include <flint/flint.h>' "#if __FLINT_RELEASE < $1" '#error' '#endif'
}

need_build_tools() {
    need cc:gcc stdio.h:libc6-dev make:make autoconf:autoconf automake:automake libtoolize:libtool \
        gmp.h:libgmp-dev mpfr.h:libmpfr-dev mpc.h:libmpc-dev flint/flint.h:libflint-dev "$@"
    if ! flint_is_at_least 20900; then
        say "FLINT 2.9 or later is needed, as in Debian 12 and Ubuntu 24.04. For one of your own in" \
            "DIR, set CPPFLAGS=-IDIR/include and LDFLAGS='-LDIR/lib -Wl,-rpath,DIR/lib'"
        return 1
    fi
    flint_is_at_least 30000 || need acb.h:libflint-arb-dev
}

need_test_tools() {
    need_build_tools cmocka.h:libcmocka-dev python3:python3 pkg-config:pkg-config parallel:parallel \
        pytest-3:python3-pytest "$@"
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) || {
        echo "$output" >&2
        return 1
    }
}

# The arguments go to configure.
configure_build() {
    say "configuring in $build"
    [ -x "$root/configure" ] || (cd "$root" && quietly autoreconf --install)
    mkdir -p "$build"
    (cd "$build" && quietly "$root/configure" "$@")
}

# The arguments are targets.
compile() {
    if ! make -q -C "$build" nh-mp >/dev/null 2>&1; then
        say "compiling; the first time takes a minute or two"
    fi
    quietly make -C "$build" -j"$cores" "$@"
}

# Runs the tests, and shows the log of those that fail. The arguments go to make.
check() {
    rm -f "$build/test-suite.log"
    make -C "$build" --no-print-directory -j"$cores" check "$@" || {
        grep -sEv '^(ok |PASS: |SKIP: |\[ RUN |\[ +OK )' "$build/test-suite.log"
        return 1
    }
}
