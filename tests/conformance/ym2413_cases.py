import common


def cases():
    return common.chip_cases("ym2413", "plain-ym2413")
