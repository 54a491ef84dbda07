"""`python -m tests.fuzz expression|name|table [libFuzzer's flags]` fuzzes one reader."""

import sys
import tempfile

import atheris

PACKAGES = [f"mobius_{p}" for p in ("core", "integers", "finite", "padic", "polynomial", "banach")]

# The context stays open, since the plugins' modules are imported on first use.
with atheris.instrument_imports(include=PACKAGES), tempfile.NamedTemporaryFile("w") as words:
    from . import targets

    kind, *flags = sys.argv[1:]
    target = getattr(targets, kind)
    for word in getattr(targets, f"{kind.upper()}_WORDS"):
        print(
            '"' + "".join(f"\\x{byte:02x}" for byte in word.encode()) + '"', file=words, flush=True
        )

    def one_input(data):
        if data:
            target(data[1:] if kind == "table" else data[1:].decode(errors="replace"), data[0])

    # Instrumenting the modules that load on first use must not count as the time of a case.
    for choice in range(len(targets.SPACES)):
        one_input(bytes([choice]) + b"1")

    defaults = ["-max_total_time=600", "-max_len=160", "-timeout=10", f"-dict={words.name}"]
    atheris.Setup([sys.argv[0], *defaults, *flags], one_input)
    atheris.Fuzz()
