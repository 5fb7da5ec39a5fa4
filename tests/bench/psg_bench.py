import measure


def bench(work):
    measure.compare_chip("psg", work)
