import measure


def bench(work):
    measure.compare_chip("y8950", work)
