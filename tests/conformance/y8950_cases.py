import gzip
from functools import partial

import common


def check_status(expected, work):
    """The status after every frame. Frames are rendered one at a time for it, so they are checked again."""
    name = expected.name.removesuffix(".status.gz")
    common.tool("native-render", expected.with_name(f"{name}.reglog"), work / "out.raw", work / "out.status")
    for kind in ("status", "raw"):
        wanted = gzip.decompress(expected.with_name(f"{name}.{kind}.gz").read_bytes())
        common.assert_same((work / f"out.{kind}").read_bytes(), wanted, f"{kind} byte")


def cases():
    yield from common.chip_cases("y8950", "plain-y8950")
    for expected in common.find("vectors/y8950/*.status.gz"):
        yield expected.name.removesuffix(".gz"), partial(check_status, expected)
