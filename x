#!/bin/sh
# Builds, runs, packs and tests Boxwise, first installing what this machine lacks.
set -eu
cd "$(dirname "$0")"

usage() {
    cat <<'END'
./x run [FLAGS]   serve the explorer at http://127.0.0.1:7878, from the quickest build; the flags go to boxwise
./x dev [FLAGS]   the same, and build the page again and reload it whenever its sources change
./x build         leave the release at target/release/boxwise, with the smallest page and the fastest server
./x package       leave an archive of the release in target/package, and print its path
./x test          run every test
./x test NAME     run one part; what follows NAME goes to its runner
                    core       the solvers and the page's state
                    server     the command line, the API and the manual
                    site       the program that makes the page's files
                    audit      the independent checker
                    ampl       Pyomo, calling the binary
                    journeys   every journey in a browser, on the archive
                    solving    e2e/journeys/solving.test.js on a quick build, and likewise any other file there
./x setup         only install what the tests need
END
}

target=${CARGO_TARGET_DIR:-target}
case $target in
/*) whole_target=$target ;;
*) whole_target=$PWD/$target ;;
esac
# Where the page's files lie for a binary that does not hold them.
site=$whole_target/site
# Debian's Rust, with the sources from which the standard library for wasm32 is built.
debian_rust="rustc-web cargo-web rust-web-src lld-22"
# A Python environment that holds Pyomo, for the tests alone.
venv=$target/pyomo
# The Debian packages that are found to be missing.
missing=

fail() {
    printf 'x: %s\n' "$1" >&2
    exit 1
}

has() { command -v "$1" >/dev/null 2>&1; }

may_install() { [ "$(id -u)" = 0 ] && has apt-get; }

apt_install() {
    echo "x: installing $*" >&2
    { apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"; } >&2
}

lacks() { missing="$missing $*"; }

# Installs all that is missing, or says in one message how to.
provide() {
    [ -n "$missing" ] || return 0
    # shellcheck disable=SC2086
    may_install && apt_install $missing && return
    case $missing in
    *rustc-web*) rust="
Or, in place of $debian_rust, install Rust from https://rustup.rs, which needs no root." ;;
    *) rust= ;;
    esac
    fail "this machine lacks:$missing. Install them, then try again. On Debian:
    sudo apt-get install --no-install-recommends$missing$rust"
}

# Rust's standard library for wasm32, by either route that app/site/src/module.rs knows.
has_wasm_library() {
    has cargo || return 1
    [ -d "$(rustc --target wasm32-unknown-unknown --print target-libdir)" ] && return
    [ -x /usr/bin/rustc ] && [ -x /usr/bin/cargo ] && [ -x /usr/bin/wasm-ld-22 ] &&
        [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]
}

check_build() {
    has cc || lacks gcc libc6-dev
    has_wasm_library && return
    # shellcheck disable=SC2086
    if may_install && apt_install $debian_rust && has_wasm_library; then return; fi
    if has rustup; then
        rustup target add wasm32-unknown-unknown >&2 && return
        echo "x: rustup could not add the standard library for wasm32" >&2
    fi
    lacks "$debian_rust"
}

check_tests() {
    has curl || lacks curl
    has make || lacks make
    has m4 || lacks m4
    has node || lacks nodejs
    has npm || lacks npm
    python3 -c 'import ensurepip, venv' >/dev/null 2>&1 || lacks python3-venv
    [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome || lacks chromium
    has initdb || ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1 || lacks postgresql
}

setup_build() {
    check_build
    provide
}

setup_tests() {
    check_build
    check_tests
    provide
    if ! cmp -s e2e/package-lock.json e2e/node_modules/.installed; then
        (cd e2e && npm ci --no-audit --no-fund && cp package-lock.json node_modules/.installed)
    fi
    if ! cmp -s e2e/ampl/requirements.txt "$venv/.installed" || ! "$venv/bin/python" -c 'import pyomo' 2>/dev/null; then
        python3 -m venv --clear "$venv"
        "$venv/bin/python" -m pip install --quiet --disable-pip-version-check -r e2e/ampl/requirements.txt ||
            fail "pip could not install Pyomo, which the tests call. It needs Python 3.10 or later, and its package index."
        cp e2e/ampl/requirements.txt "$venv/.installed"
    fi
}

# The licence files of every crate that is compiled into the binary or its page.
notices() {
    {
        cargo tree --locked --edges normal --prefix none --format '{p} {l}' -p boxwise
        cargo tree --locked --edges normal --prefix none --format '{p} {l}' -p boxwise-module --target wasm32-unknown-unknown
    } | sed '/^boxwise/d; s/ (\*)$//; s/ (proc-macro)//' | sort -u | while read -r crate version licence; do
        printf '\n==== %s %s: %s ====\n\n' "$crate" "$version" "$licence"
        for file in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$crate-${version#v}"/[LCN][IO][CPT][EYI]*; do
            [ ! -f "$file" ] || cat "$file"
        done
    done
}

# Packs the built binary with its manual and examples, and prints the archive's path.
package() {
    name=boxwise-$("$target/release/boxwise" --version | cut -d ' ' -f 2)-$(rustc -vV | sed -n 's/^host: //p')
    folder=$target/package/$name
    rm -rf "$folder"
    mkdir -p "$folder"
    cp -R "$target/release/boxwise" README.md LICENSE-APACHE LICENSE-MIT assets docs "$folder"
    notices >"$folder/THIRD-PARTY"
    tar -czf "$folder.tar.gz" -C "$target/package" "$name"
    rm -rf "$folder"
    echo "$folder.tar.gz"
}

# Runs a command of cargo on app/site, in the folder and profile that server/build.rs uses for it.
cargo_site() {
    verb=$1
    shift
    cargo "$verb" --locked --profile site -p boxwise-site --target-dir "$target/page" "$@"
}

# Runs a command of cargo on the binary without its page, with nothing but the solver optimised.
cargo_quick() {
    verb=$1
    shift
    cargo "$verb" --locked --profile quick -p boxwise --no-default-features "$@"
}

# Unpacks a fresh archive into the folder $unpacked. The journeys meet the product there, as a stranger does.
unpack() {
    cargo build --locked --release
    archive=$(package)
    unpacked=$(mktemp -d)
    trap 'rm -rf "$unpacked"' EXIT
    tar -xzf "$archive" -C "$unpacked" --strip-components 1
}

# With overflow checks and debug assertions. The page itself is tested in a browser.
test_core() {
    cargo test --locked --workspace --features boxwise-core/threads \
        --exclude boxwise --exclude boxwise-app --exclude boxwise-module --exclude boxwise-site "$@"
}

test_audit() { (cd e2e/audit && env -u RUSTFLAGS cargo test "$@"); }

# The first argument is the binary's folder.
test_ampl() {
    folder=$1
    shift
    PATH=$folder:$PATH "$venv/bin/python" e2e/ampl/test_pyomo.py "$@"
}

test_journeys() { (cd e2e && BOXWISE_BIN=$unpacked/boxwise node --test --test-concurrency=1 "$@" journeys/*.test.js); }

test_journey() {
    file=e2e/journeys/$1.test.js
    shift
    if [ "$file" = e2e/journeys/loading.test.js ]; then
        # It weighs the release.
        unpack
        BOXWISE_BIN=$unpacked/boxwise node --test "$@" "$file"
    else
        cargo_quick build
        cargo_site run -- write "$target/page" "$site"
        BOXWISE_BIN=$whole_target/quick/boxwise BOXWISE_SITE=$site node --test "$@" "$file"
    fi
}

test_part() {
    part=$1
    shift
    case $part in
    core) test_core "$@" ;;
    server) cargo_quick test "$@" ;;
    site) cargo_site test "$@" ;;
    audit) test_audit "$@" ;;
    ampl)
        cargo_quick build
        test_ampl "$whole_target/quick" "$@"
        ;;
    journeys)
        unpack
        test_journeys "$@"
        ;;
    *)
        [ -f "e2e/journeys/$part.test.js" ] || fail "no part of the tests is named $part. ./x help lists them."
        test_journey "$part" "$@"
        ;;
    esac
}

test_all() {
    # Much of the release's build can use only one core. The parts that do not need it take what it leaves idle.
    mkdir -p "$target"
    echo "x: building the release meanwhile, with its output in $target/release.log" >&2
    cargo test --locked --release -p boxwise --no-run >"$target/release.log" 2>&1 &
    release=$!
    trap 'kill "$release" 2>/dev/null' EXIT
    trap 'exit 130' INT TERM
    nice ./x test core
    nice ./x test audit
    wait "$release" || {
        cat "$target/release.log" >&2
        fail "the release could not be built"
    }
    trap - EXIT

    # In the release's profiles and features, so that nothing is compiled twice.
    cargo_site test --features release
    cargo test --locked --release -p boxwise
    unpack
    test_ampl "$unpacked"
    test_journeys
}

command=${1:-}
[ $# -eq 0 ] || shift
case $command in
run)
    setup_build
    echo "x: building; the first time takes some minutes" >&2
    exec cargo run --locked --profile quick -- "$@"
    ;;
dev)
    setup_build
    cargo_quick build
    cargo_site build
    exec "$target/page/site/boxwise-site" watch "$target/page" "$site" "$target/quick/boxwise" serve "$@"
    ;;
build)
    setup_build
    exec cargo build --locked --release "$@"
    ;;
package)
    setup_build
    cargo build --locked --release
    package
    ;;
test)
    setup_tests
    if [ $# -eq 0 ]; then test_all; else test_part "$@"; fi
    ;;
setup) setup_tests ;;
help | -h | --help) usage ;;
*)
    usage >&2
    exit 2
    ;;
esac
