import common


def cases():
    return common.chip_cases("y8950", "plain-y8950")
