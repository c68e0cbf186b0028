#!/bin/sh
# `make installcheck`: uses what was installed, from an empty folder, as a user would.
set -eu
bindir=$1 libdir=$2 datadir=$3 examples=$4
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp "$examples/local_structure.c" "$examples/local_structure.py" "$examples/embedded-point.nh" "$folder"
cd "$folder"
export PKG_CONFIG_PATH="$libdir/pkgconfig" LD_LIBRARY_PATH="$libdir${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
set -x

"$bindir/nh-mp" --prec 256 embedded-point.nh >report
grep -q '^g-corners  *x^2, x\*y^9$' report
if command -v M2 >/dev/null; then
    echo "needsPackage(\"NhMp\", FileName => \"$datadir/Macaulay2/NhMp.m2\"); R = QQ[x];
        print(\"nh-mp \" | (options NhMp).Version); assert(localMultiplicity(x^3) == 3)" >use.m2
    HOME=$folder M2 --script use.m2 >version
    test "$(cat version)" = "$("$bindir/nh-mp" --version)"
fi
test -f "$datadir/man/man1/nh-mp.1"
test -f "$datadir/bash-completion/completions/nh-mp"

# shellcheck disable=SC2046 # pkg-config prints lists of words
if [ -f "$libdir/libnhmp.so" ]; then
    $CC -o shared local_structure.c $(pkg-config --cflags --libs nhmp)
    ./shared | grep -q '^dimension 1, multiplicity 1$'
    python3 local_structure.py | grep -q '^dimension 1, multiplicity 1$'
fi
# shellcheck disable=SC2046
if [ -f "$libdir/libnhmp.a" ]; then
    $CC -o static local_structure.c $(pkg-config --static --cflags --libs nhmp | sed 's/-lnhmp/-l:libnhmp.a/')
    ./static | grep -q '^dimension 1, multiplicity 1$'
fi
