"""Which release this is."""

VERSION = "1.0.0"


def fingerprint() -> str:
    """The version and a digest of the source. Two installs of one version number may hold different code."""
    import hashlib
    from pathlib import Path

    package = Path(__file__).parent
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("*.py")):
        source = (package / name).read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{name} {len(source)}\n".encode() + source)
    return f"{VERSION} (source {digest.hexdigest()[:12]})"
