/* Tokens for song.y. The first character of a line decides what it is, and much of a line may be
 * ignored: whatever follows a closing brace, or a directive's one value. */

%option noyyalloc noyyrealloc noyyfree
%option reentrant bison-bridge bison-locations prefix="fmk_song_" extra-type="mml_scan *"
%option 8bit case-insensitive nodefault noyywrap noinput nounput never-interactive batch
%option full ecs

%{
#include "song_parser.h"

#define YYSTYPE FMK_SONG_STYPE
#define YYLTYPE mml_place
#define MML_IN_SCANNER
#include "mml/read/parsing.h"

#define HEAD(token, next)                                                                          \
    do {                                                                                           \
        yyextra->ends_at_value = false;                                                            \
        yyextra->braces_state = next;                                                              \
        BEGIN(ARGUMENTS);                                                                          \
        return token;                                                                              \
    } while (0)

#define VALUE(token)                                                                               \
    do {                                                                                           \
        if (YY_START == ARGUMENTS && yyextra->ends_at_value) {                                     \
            BEGIN(IGNORED);                                                                        \
        }                                                                                          \
        return token;                                                                              \
    } while (0)

#define STEP(kind, second)                                                                         \
    do {                                                                                           \
        yylval->SONG_ACTION = (mml_step){kind, {fmk_mml_number(yytext), second}};                  \
        return SONG_ACTION;                                                                        \
    } while (0)
%}

%x TRACK NAMING ARGUMENTS BRACES ENVELOPE_HEAD STEPS BYTES BODY IGNORED HINT HINT_BRACES

blank     [ \t\f\v]|\xc2\xa0|\xe3\x80\x80|\xe2\x80[\xaf\x8b]|\xef\xbb\xbf
_         {blank}*
comment   ;[^\n]*
number    [0-9]+
character [^\n\x80-\xff]|[\x80-\xff][\x80-\xbf]*
/* An opening brace may stand on a later line. */
opening   (({comment})?\n{_})*"{"

%%

<INITIAL>{
"="[^\n]*       |
{comment}       |
{blank}+        ;
"#"{_}"end"     yyterminate();
"#"{_}[a-z0-9_]* {
    const mml_directive *directive = fmk_mml_find_directive(yyextra->reader, *yylloc);
    static const int tokens[] = {SONG_FLAG_DIRECTIVE, SONG_NUMBER_DIRECTIVE, SONG_TEXT_DIRECTIVE,
                                 SONG_LIST_DIRECTIVE, SONG_OFFSET_DIRECTIVE, SONG_WORD_DIRECTIVE};
    if (directive == NULL || directive->form == MML_TAKES_ANYTHING) {
        BEGIN(HINT);
    } else {
        yylval->SONG_FLAG_DIRECTIVE = directive;
        yyextra->ends_at_value = true;
        yyextra->braces_state = BRACES;
        BEGIN(directive->form == MML_TAKES_WORD ? NAMING : ARGUMENTS);
        BEGIN(directive->form == MML_TAKES_NOTHING ? IGNORED : YY_START);
        return tokens[directive->form];
    }
}
"@"({_}v)?      HEAD(SONG_VOICE, BRACES);
"@"{_}"#"       HEAD(SONG_INSTRUMENT, BRACES);
"@"{_}e         HEAD(SONG_ENVELOPE, ENVELOPE_HEAD);
"@"{_}r         HEAD(SONG_ADSR, BRACES);
"@"{_}s         HEAD(SONG_WAVEFORM, BYTES);
"@"{_}m         HEAD(SONG_MESSAGE, BRACES);
"*"             HEAD('*', BODY);
[0-9a-z]+|{character} { BEGIN(TRACK); return SONG_TRACKS; }
}

<TRACK>{
[^\n]+          { BEGIN(INITIAL); return SONG_TEXT; }
\n              { GIVE_BACK(0); BEGIN(INITIAL); return SONG_TEXT; }
}

<ARGUMENTS>{
{opening} {
    yyextra->brace = (mml_place){yyextra->offset - 1, 1, 0};
    yyextra->depth = 0;
    *yylloc = yyextra->brace;
    BEGIN(yyextra->braces_state);
    if (YY_START != BODY) {
        return '{';
    }
}
"="             { yyextra->ends_at_value = true; return '='; }
"("{_}[a-z_][a-z0-9_]*{_}")" return SONG_NAME;
}

<NAMING>[a-z0-9-]+ { BEGIN(IGNORED); return SONG_WORD; }
<BRACES>[a-z]{2,} return SONG_WORD;

<ARGUMENTS,BRACES,ENVELOPE_HEAD>{
{number}        { yylval->SONG_NUMBER = fmk_mml_number(yytext); VALUE(SONG_NUMBER); }
\"([^";\n]|\"\")*\"? VALUE(SONG_STRING);
[a-z]           { yylval->SONG_LETTER = (yytext[0] | 0x20) - 'a'; return SONG_LETTER; }
}

<BRACES>{
[,=]            return yytext[0];
    /* The closing brace is missing. Stopping here saves the rest of the song from it. */
\n/{_}[#@*]     { BEGIN(INITIAL); return SONG_END_OF_LINE; }
}

<ENVELOPE_HEAD>"," {
    if (++yyextra->depth == 2) {
        BEGIN(STEPS);
    }
    return ',';
}

<STEPS>{
[.,]            ;
[0-9a-f]        { yylval->SONG_LEVEL = fmk_text_hex_digit(yytext[0]); return SONG_LEVEL; }
":"{_}{number}  { yylval->SONG_HOLD = fmk_mml_number(yytext); return SONG_HOLD; }
"="{_}{number}  { yylval->SONG_RAMP = fmk_mml_number(yytext); return SONG_RAMP; }
"["             STEP(MML_STEP_REPEAT_FROM, 0);
"]"             STEP(MML_STEP_REPEAT, 0);
"@"{_}{number}  STEP(MML_STEP_VOICE, 0);
(\\|\xc2\xa5){_}[+-]?{_}{number} STEP(MML_STEP_PITCH, 0);
n{_}{number}    STEP(MML_STEP_NOISE, 0);
[/*]{_}{number} STEP(MML_STEP_MODE, 0);
y{_}{number}{_}","{_}{number} STEP(MML_STEP_REGISTER, fmk_mml_number(strchr(yytext, ',')));
}

<BYTES>[0-9a-f]{2} { yylval->SONG_BYTE = 0; return SONG_BYTE; }

<BRACES,ENVELOPE_HEAD,STEPS,BYTES>{
"}"             { BEGIN(IGNORED); return '}'; }
\n              ;
}

<NAMING,ARGUMENTS,BRACES,ENVELOPE_HEAD,STEPS,BYTES>{
{blank}+|{comment} ;
{character}     return SONG_UNKNOWN;
}

<BODY>{
[^{};]+|{comment} ;
"{"             yyextra->depth++;
"}" {
    if (yyextra->depth-- == 0) {
        const uint32_t start = yyextra->brace.offset + 1;
        *yylloc = (mml_place){start, yylloc->offset - start, 0};
        BEGIN(IGNORED);
        return SONG_TEXT;
    }
}
}

<HINT>{
{opening}       { yyextra->brace = (mml_place){yyextra->offset - 1, 1, 0}; BEGIN(HINT_BRACES); }
[^{;\n]+|{comment} ;
}

<HINT_BRACES>{
[^};]+|{comment} ;
"}"             BEGIN(IGNORED);
}

<IGNORED>[^\n]+ ;

<INITIAL,NAMING,ARGUMENTS,IGNORED,HINT>\n { BEGIN(INITIAL); return SONG_END_OF_LINE; }

<BRACES,ENVELOPE_HEAD,STEPS,BYTES,BODY,HINT_BRACES><<EOF>> {
    fmk_mml_error(&yyextra->reader->report, yyextra->brace, "this '{' has no '}'");
    BEGIN(INITIAL);
    return SONG_FMK_SONG_error;
}

%%

MML_SCANNER_MEMORY

void fmk_mml_parse_song(mml_reader *reader, mml_place text)
{
    MML_RUN_PARSER(fmk_song_, reader, text, false);
}
