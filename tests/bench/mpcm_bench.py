import measure


def bench(work):
    program = measure.ours("mpcm-load")
    for seconds in (10, 1200):
        peak = measure.peak_mib([program, seconds])
        print(f"mpcm: 16 voices for {seconds} s peak at {peak:.1f} MiB, 1 MiB of it samples", flush=True)
    print(f"mpcm: 16 voices render at {120 / measure.cpu_seconds([program, 120]):.0f} times real time", flush=True)
