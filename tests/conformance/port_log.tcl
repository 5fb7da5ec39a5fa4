# For openMSX: logs the sound chips' writes, frame by frame, from the cartridge's first tick.
# The environment has FRAMES, and three files to write: LOG, SAMPLES for a Y8950's memory, and
# REGISTERS for a YM2413's.
set renderer none
set sound_driver null
set throttle off
set save_settings_on_exit off

set log [open $env(LOG) w]
set frame -1

proc now {} {
    expr {round([machine_info time] * 3579545)}
}

proc on_port {socket} {
    if {$::wp_last_address & 1} {
        if {$::frame >= 0} {
            puts $::log "write [now] $socket $::selected($socket) $::wp_last_value"
        }
    } else {
        set ::selected($socket) $::wp_last_value
    }
}

# The BIOS's own hook is a return, and the cartridge's a jump.
proc on_interrupt {} {
    if {$::frame < 0 && ([peek 0xfd9f] != 0xc3 || [peek 0xfda1] >> 6 != 1)} {
        return
    }
    puts $::log "frame [now]"
    if {[incr ::frame] == $::env(FRAMES)} {
        finish
    }
}

proc finish {} {
    close $::log
    foreach name [lsearch -all -inline [debug list] {Generic MSX-Audio RAM}] {
        save_debuggable $name $::env(SAMPLES)
    }
    foreach name [lsearch -all -inline -regexp [debug list] {(MUSIC|PAC) regs$}] {
        save_debuggable $name $::env(REGISTERS)
    }
    exit
}

foreach {socket port} {0 0x7c 1 0xa0 2 0xc0 3 0xc2} {
    debug set_watchpoint write_io [list $port [expr {$port + 1}]] {} [list on_port $socket]
}
debug set_bp 0x0038 {} on_interrupt
after time [expr {60 + $env(FRAMES) / 50}] finish
