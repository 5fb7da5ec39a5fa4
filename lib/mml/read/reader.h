/* Reading MML: the state of it, and the actions that the grammars call. */
#ifndef FMK_MML_READ_READER_H
#define FMK_MML_READ_READER_H

#include <limits.h>
#include <sys/types.h>

#include "mml/score.h"

enum {
    MML_NO_VALUE = -1,
    MML_STRING_VALUE = -2,
    MML_WORD_VALUE = -3,
    MML_DEFAULT_LENGTH = -1,
    MML_BAD_LENGTH = -0x10000, /* Already reported. It stays below 0 whatever is added. */
    MML_NUMBERED_MACROS = 256,
    MML_MAX_EXPECTED = 4
};

typedef struct {
    int32_t number;
    mml_place place;
} mml_value;

typedef struct {
    int32_t values[MML_MAX_ARGUMENTS];
    mml_place places[MML_MAX_ARGUMENTS];
} mml_arguments;

typedef struct {
    int32_t letter; /* 0 for a, or -1. */
    int32_t number;
    mml_place name; /* If its length is not 0, the other two do not count. */
} mml_macro_name;

typedef struct {
    mml_place name; /* Its length is 0 until it is defined. */
    mml_place body;
    bool expanding;
} mml_macro;

/* Names of macros or of voices, in the order of their first mention. */
typedef struct {
    char text[40];
    mml_place place;
    uint16_t
        branches[2]; /* A search tree from the first name, by the bits of a hash; 0 for none. */
} mml_name;
typedef FMK_LIST(mml_name) mml_names;

typedef struct {
    uint32_t start, exit; /* Commands; `exit` is 0 while there is no |. */
    int32_t passes;
} mml_open_loop;

/* What reading knows of a track, as opposed to playing. */
typedef struct {
    int32_t length;
    bool ended;
    bool in_bar;     /* It has had text since the last #bar. */
    size_t tie_to;   /* 1 + the note that an & would hold, or 0. */
    uint32_t drums;  /* Of the open group. */
    mml_place group; /* Its length is 0 if no group is open. */
    mml_place tuplet;
    size_t tuplet_start;
    size_t depth;
    mml_open_loop loops[FMK_MAX_NESTING];
} mml_track_reading;

typedef struct {
    dev_t device;
    ino_t inode;
} mml_file_identity;

typedef struct {
    fmk_score *score;
    mml_report report;
    bool out_of_memory;
    bool has_mode, has_tracks, has_voices;
    mml_place directives_seen[16];
    mml_file_identity includes[FMK_MAX_NESTING + 1];
    size_t include_depth;
    FMK_LIST(mml_value) values;
    mml_arguments arguments; /* Of the command being read. */
    uint32_t first_step;     /* Of the envelope being read. */

    FMK_LIST(mml_macro) macros; /* The numbered ones, then those with names. */
    mml_names macro_names, voice_names;
    uint8_t macro_offsets['z' - 'a' + 1];
    uint32_t expansion; /* For the places of the text being read. */
    size_t macro_depth;
    size_t commands_read, bytes_read;

    mml_track_reading readings[MML_TRACKS];
    mml_track *track; /* The one being read, with its reading. */
    mml_track_reading *reading;
} mml_reader;

/* The order is that of the tokens in grammar/song.l. */
typedef enum {
    MML_TAKES_NOTHING,
    MML_TAKES_NUMBER,
    MML_TAKES_TEXT,
    MML_TAKES_LIST,
    MML_TAKES_OFFSETS,
    MML_TAKES_WORD,
    MML_TAKES_ANYTHING /* A hint for other tools, which is skipped. */
} mml_directive_form;

typedef struct {
    const char *name;
    mml_directive_form form;
    bool once;
    void (*run)(mml_reader *reader, mml_place place);
} mml_directive;

/* grammar/ */
void fmk_mml_parse_song(mml_reader *reader, mml_place text);
void fmk_mml_parse_track(mml_reader *reader, mml_place text);

/* read.c */
/* Stores the path of the file that the song calls `name` at `place`. */
void fmk_mml_resolve(const mml_reader *reader, const char *name, mml_place place,
                     char path[PATH_MAX]);
void fmk_mml_include(mml_reader *reader, const char *name, mml_place place);
void fmk_mml_track_line(mml_reader *reader, mml_place tracks, mml_place text);
void fmk_mml_read_text(mml_reader *reader, mml_place text);
void fmk_mml_choose_track(mml_reader *reader, size_t index);
/* Adds a command to the track. The result is NULL on failure, and lasts until the next call. */
mml_command *fmk_mml_append(mml_reader *reader, mml_op op, mml_place place);
void fmk_mml_out_of_memory(mml_reader *reader);

/* tokens.c */
/* The first number in `text`, with its sign. A huge one saturates. */
int32_t fmk_mml_number(const char *text);
/* Copies the text at `place` in lower case and without blanks, cut to fit. */
void fmk_mml_spelling(const mml_reader *reader, mml_place place, char *out, size_t size);
/* Reports "WHAT N is out of range" unless it is in range. */
bool fmk_mml_in_range(mml_reader *reader, mml_value value, const char *what, int32_t low,
                      int32_t high);
void fmk_mml_unexpected(mml_reader *reader, mml_place place, const char *const *expected,
                        size_t count);
/* Adds the text of a quoted string to `out`. */
void fmk_mml_unquote(const mml_reader *reader, mml_place place, fmk_buffer *out);
void fmk_mml_start_values(mml_reader *reader);
void fmk_mml_add_value(mml_reader *reader, int32_t number, mml_place place);
void fmk_mml_set_argument(mml_reader *reader, size_t index, int32_t number, mml_place place);
/* The index of the name in parentheses at `place`, which is added if it is new; or -1. */
int32_t fmk_mml_intern(mml_reader *reader, mml_names *names, mml_place place);

/* directives.c */
/* Reports an unknown one, and gives NULL. */
const mml_directive *fmk_mml_find_directive(mml_reader *reader, mml_place place);
void fmk_mml_directive(mml_reader *reader, const mml_directive *directive, mml_place place);

/* definitions.c. A voice is an index into the score's voices, or -1 after an error. */
int32_t fmk_mml_numbered_voice(mml_reader *reader, int32_t number, mml_place place);
int32_t fmk_mml_named_voice(mml_reader *reader, mml_place place);
void fmk_mml_check_named_voices(mml_reader *reader);
void fmk_mml_define_voice(mml_reader *reader, int32_t voice, mml_place place);
/* Gives the voice to fill in, now counted as defined, or NULL. */
mml_voice *fmk_mml_begin_voice(mml_reader *reader, int32_t index);
/* Reads value `index` of the line, where an empty one is 0, and so is a bad one. */
uint8_t fmk_mml_take_value(mml_reader *reader, size_t index, const char *what, int32_t highest);
void fmk_mml_define_instrument(mml_reader *reader, int32_t voice);
void fmk_mml_define_adsr(mml_reader *reader, mml_place place);
void fmk_mml_add_step(mml_reader *reader, mml_step step, mml_place place);
void fmk_mml_define_envelope(mml_reader *reader);
void fmk_mml_define_waveform(mml_reader *reader, int32_t bytes, mml_place place);

/* target_voices.c */
/* Gives false if the line's values are not as many as the target's own voices have. */
bool fmk_mml_define_target_voice(mml_reader *reader, mml_voice *voice);
/* A definition in words, such as { sample "kick.wav" }. */
void fmk_mml_describe_voice(mml_reader *reader, int32_t index);
/* After the last line: checks that each track selects voices that it can play. */
void fmk_mml_check_voice_kinds(mml_reader *reader);

/* macros.c */
void fmk_mml_set_macro_offset(mml_reader *reader, int32_t letter, int32_t offset, mml_place place);
void fmk_mml_define_macro(mml_reader *reader, mml_macro_name name, mml_place place, mml_place body);
void fmk_mml_call_macro(mml_reader *reader, mml_macro_name name, mml_place place);

/* commands.c */
void fmk_mml_command(mml_reader *reader, mml_place word_place, size_t argument_count);
void fmk_mml_slide_octave(mml_reader *reader, mml_place word_place, size_t argument_count);
void fmk_mml_unknown(mml_reader *reader, mml_place word_place);
void fmk_mml_select_named_voice(mml_reader *reader, mml_place place);

/* notes.c. Lengths are in steps. */
int32_t fmk_mml_default_term(const mml_reader *reader, int32_t dots);
int32_t fmk_mml_divided_term(mml_reader *reader, int32_t divisor, int32_t dots, mml_place place);
int32_t fmk_mml_counted_term(mml_reader *reader, int32_t steps, int32_t dots, mml_place place);
int32_t fmk_mml_add_terms(int32_t first, int32_t second);
int32_t fmk_mml_sharpen(int32_t semitone);
void fmk_mml_set_length(mml_reader *reader, int32_t length, mml_place place);
void fmk_mml_note(mml_reader *reader, int32_t semitone, int32_t length, bool slide,
                  mml_place place);
void fmk_mml_slide_from(mml_reader *reader, int32_t semitone, mml_place place);
void fmk_mml_rest(mml_reader *reader, int32_t length, mml_place place);
void fmk_mml_tie(mml_reader *reader);
/* `drum` is 0 for r. */
void fmk_mml_drum(mml_reader *reader, int32_t drum, mml_place place);
/* With MML_DEFAULT_LENGTH this does nothing unless a group is open. */
void fmk_mml_close_drums(mml_reader *reader, int32_t length, mml_place place);
void fmk_mml_open_tuplet(mml_reader *reader, mml_place place);
void fmk_mml_close_tuplet(mml_reader *reader, int32_t length, mml_place place);

/* flow.c */
void fmk_mml_open_loop(mml_reader *reader, int32_t passes, mml_place place);
void fmk_mml_leave_loop(mml_reader *reader, mml_place place);
void fmk_mml_close_loop(mml_reader *reader, int32_t passes, mml_place place);
void fmk_mml_end_track(mml_reader *reader, mml_place place);
void fmk_mml_mark_song_loop(mml_reader *reader, mml_place place);
void fmk_mml_mark_bar(mml_reader *reader, mml_place place);
/* After the last line: closes every track. */
void fmk_mml_finish_tracks(mml_reader *reader);

#endif
