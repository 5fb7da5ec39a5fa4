import common


def cases():
    return common.chip_cases("psg", "plain-psg")
