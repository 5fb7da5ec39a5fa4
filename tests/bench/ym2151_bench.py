import measure


def bench(work):
    measure.compare_chip("ym2151", work)
