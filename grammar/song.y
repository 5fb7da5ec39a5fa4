/* The lines of a song: directives, definitions and track lines. The MML inside a track line or a
 * macro is one TEXT here, because what it means depends on the track: track.y reads it. */

%require "3.8"
%define api.prefix {fmk_song_}
%define api.token.prefix {SONG_}
%define api.pure full
%define api.value.type union
%define api.location.type {mml_place}
%define lr.type ielr
%define parse.error custom
%define parse.lac full
%locations
%param {void *scanner}
%parse-param {mml_reader *reader}

%code requires {
#include "mml/read/reader.h"
}

%code {
#include "mml/read/parsing.h"

int fmk_song_lex(FMK_SONG_STYPE *value, mml_place *place, void *scanner);
}

%token <int32_t> NUMBER "a number" LETTER "a letter" LEVEL "a level" HOLD "':'" RAMP "a ramp"
%token <int32_t> BYTE "a hexadecimal byte"
%token <const mml_directive *> FLAG_DIRECTIVE NUMBER_DIRECTIVE TEXT_DIRECTIVE LIST_DIRECTIVE
%token <const mml_directive *> WORD_DIRECTIVE
%token <mml_step> ACTION "an envelope command"
%token OFFSET_DIRECTIVE VOICE INSTRUMENT ENVELOPE ADSR WAVEFORM MESSAGE TRACKS UNKNOWN
%token TEXT "MML in braces" STRING "a quoted string" NAME "a name in parentheses" WORD "a word"
%token END_OF_LINE "the end of the line"

%type <int32_t> voice_name bytes
%type <mml_macro_name> macro_name

%%

song: line | song END_OF_LINE line

line: %empty | error | TRACKS TEXT { fmk_mml_track_line(reader, @1, @2); } | directive | definition

directive:
  FLAG_DIRECTIVE                     { fmk_mml_directive(reader, $1, @1); }
| NUMBER_DIRECTIVE start number      { fmk_mml_directive(reader, $1, @1); }
| TEXT_DIRECTIVE start string        { fmk_mml_directive(reader, $1, @1); }
| TEXT_DIRECTIVE start '{' strings '}' { fmk_mml_directive(reader, $1, @1); }
| LIST_DIRECTIVE start '{' values '}'  { fmk_mml_directive(reader, $1, @1); }
| WORD_DIRECTIVE start word          { fmk_mml_directive(reader, $1, @1); }
| OFFSET_DIRECTIVE offset
| OFFSET_DIRECTIVE '{' offsets '}'

definition:
  VOICE voice_name start '=' '{' values '}'     { fmk_mml_define_voice(reader, $2, @1); }
| VOICE voice_name start '=' '{' attributes '}' { fmk_mml_describe_voice(reader, $2); }
| INSTRUMENT voice_name start '=' number        { fmk_mml_define_instrument(reader, $2); }
| ADSR start number '=' '{' values '}'          { fmk_mml_define_adsr(reader, @1); }
| ENVELOPE start number '=' '{' value ',' value ',' steps '}' { fmk_mml_define_envelope(reader); }
| WAVEFORM start number '=' '{' bytes '}'       { fmk_mml_define_waveform(reader, $6, @1); }
| MESSAGE start number '=' '{' strings '}'
| '*' macro_name '=' TEXT                       { fmk_mml_define_macro(reader, $2, @2, @4); }

/* Values gather in the reader, for the action that ends the line. */
start: %empty { fmk_mml_start_values(reader); }
number: NUMBER { fmk_mml_add_value(reader, $1, @1); }
string: STRING { fmk_mml_add_value(reader, MML_STRING_VALUE, @1); }
word: WORD { fmk_mml_add_value(reader, MML_WORD_VALUE, @1); }
attributes: word | attributes word | attributes number | attributes string | attributes ','
value: number | %empty { fmk_mml_add_value(reader, MML_NO_VALUE, @$); }
values: value | values ',' value
strings: %empty | strings string | strings ','
bytes: %empty { $$ = 0; } | bytes BYTE { $$ = $1 + ($2 >= 0); }

offset: LETTER '=' NUMBER { fmk_mml_set_macro_offset(reader, $1, $3, @3); }
offsets: %empty | offsets offset | offsets ','

voice_name:
  NUMBER { $$ = fmk_mml_numbered_voice(reader, $1, @1); }
| NAME   { $$ = fmk_mml_named_voice(reader, @1); }

macro_name:
  NUMBER        { $$ = (mml_macro_name){.letter = -1, .number = $1}; }
| LETTER        { $$ = (mml_macro_name){.letter = $1}; }
| LETTER NUMBER { $$ = (mml_macro_name){.letter = $1, .number = $2}; }
| NAME          { $$ = (mml_macro_name){.name = @1}; }

steps: step | steps step

step:
  LEVEL      { fmk_mml_add_step(reader, (mml_step){MML_STEP_LEVEL, {$1, 1}}, @1); }
| LEVEL HOLD { fmk_mml_add_step(reader, (mml_step){MML_STEP_LEVEL, {$1, $2}}, @2); }
| LEVEL RAMP { fmk_mml_add_step(reader, (mml_step){MML_STEP_RAMP, {$1, $2}}, @2); }
| ACTION     { fmk_mml_add_step(reader, $1, @1); }

%%

static int yyreport_syntax_error(const yypcontext_t *context, void *scanner, mml_reader *reader)
{
    (void)scanner;
    yysymbol_kind_t kinds[MML_MAX_EXPECTED];
    const char *names[MML_MAX_EXPECTED];
    const int count = yypcontext_expected_tokens(context, kinds, MML_MAX_EXPECTED);
    size_t named = 0;
    for (int i = 0; i < count; i++) {
        if (kinds[i] != YYSYMBOL_YYEOF) {
            names[named++] = yysymbol_name(kinds[i]);
        }
    }
    fmk_mml_unexpected(reader, *yypcontext_location(context), names, named);
    return 0;
}
