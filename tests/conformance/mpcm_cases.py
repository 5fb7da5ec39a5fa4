"""The mixer against the original MPCM.X's sums and bytes, and the MSM6258 against its frames."""
from functools import partial

import common
from common import assert_same


def check_calls(script, work):
    common.tool("mpcm-calls", script, work / "sums", work / "adpcm")
    assert_same((work / "sums").read_bytes(), script.with_suffix(".mix.raw").read_bytes(), "byte of the sums")
    assert_same((work / "adpcm").read_bytes(), script.with_suffix(".adpcm").read_bytes(), "ADPCM byte")


def check_chip(log, work):
    assert_same(common.render_native(log, work), log.with_suffix(".raw").read_bytes(), "byte")


def cases():
    for script in common.find("vectors/mpcm/*.calls"):
        yield script.stem, partial(check_calls, script)
    for log in common.find("vectors/mpcm/*.reglog"):
        yield log.stem, partial(check_chip, log)
