"""Loads the compiled module, and names the package of any system library that it lacks."""

_PACKAGES = {
    "libarchive": "libarchive-dev",
    "libexpat": "libexpat1",
    "libfmt": "libfmt-dev",
    "libmetis": "libmetis5",
    "libz.": "zlib1g",
}

try:
    import optiperc._core as core
except ImportError as error:
    for library, package in _PACKAGES.items():
        if library in str(error):
            advice = f"On Debian or Ubuntu: sudo apt-get install {package}"
            raise ImportError(f"optiperc lacks a system library ({error}). {advice}") from error
    raise

__all__ = ["core"]
