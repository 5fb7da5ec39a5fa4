"""The MBIOS against the original's writes and results."""
from functools import partial

import common
from common import assert_same, tool


def check_script(script, work):
    found = tool("mbios-calls", "--voices", script.parent / "voices.txt", script)[0]
    assert_same(found.splitlines(), script.with_suffix(".out").read_text().splitlines(), "line")


def check_speech(phase, work):
    speech = common.REFERENCE / "corpus/speech/male-cards"
    tool("fmrender", speech.with_suffix(".csm"), "--timer-phase", phase, "-o", work / "out.wav")
    score = float(common.run(common.REFERENCE / "tools/stoi", speech.with_suffix(".wav"), work / "out.wav")[0].split()[-1])
    assert score >= 0.92, f"STOI is {score}"


def cases():
    for script in common.find("vectors/mbios/*.calls"):
        yield script.stem, partial(check_script, script)
    for phase in (0, 504):
        yield f"male-cards.csm at phase {phase}", partial(check_speech, phase)
