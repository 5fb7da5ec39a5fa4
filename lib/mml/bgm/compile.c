/* The FM BIOS back end. */
#include "fmk/fmbios.h"
#include "formats/image.h"
#include "mml/bgm/lower.h"

typedef struct {
    const fmk_score *score;
    const fmk_bgm_options *options;
    mml_report report;
    fmk_image *image;
    fmk_bgm_stats stats;
} compiler;

static fmk_status encode(compiler *self, const bgm_song *song, fmk_error *err)
{
    bgm_track_size sizes[BGM_CHANNELS];
    fmk_image_free(self->image);
    FMK_TRY(fmk_bgm_encode(self->image, song, self->options->org, sizes, err));
    self->stats.ticks = song->ticks;
    self->stats.track_count = bgm_track_count(self->score->rhythm);
    for (size_t number = 0; number < self->stats.track_count; number++) {
        self->stats.tracks[number] = (fmk_bgm_track_stats){
            mml_track_name(MML_FIRST_FM_TRACK + number), sizes[number].bytes, sizes[number].ticks};
    }
    return FMK_OK;
}

static fmk_status build(compiler *self, uint32_t from, uint32_t to, fmk_error *err)
{
    bgm_lowering lowered;
    fmk_status status = fmk_bgm_lower(&lowered, self->score, from, to, &self->report, err);
    if (status == FMK_OK) {
        status = encode(self, &lowered.song, err);
    }
    fmk_bgm_lowering_free(&lowered);
    return status;
}

static bool fits(const compiler *self)
{
    return fmk_image_check_place(self->image->bytes.size, self->options->org, NULL) == FMK_OK;
}

static fmk_status build_repeat_or_pass(compiler *self, const bgm_lowering *pass, fmk_error *err)
{
    const mml_survey *survey = &self->score->survey;
    uint32_t repeat = 0;
    size_t repeat_size = 0;
    FMK_TRY(fmk_bgm_find_repeat(self->score, pass, &repeat, err));
    if (repeat != 0) {
        FMK_TRY(build(self, 0, repeat, err));
        repeat_size = self->image->bytes.size;
        self->stats.seamless = fits(self) || repeat <= survey->pass_ticks;
    }
    if (self->stats.seamless) {
        return FMK_OK;
    }
    if (repeat != 0) {
        fmk_mml_warn(&self->report, FMK_WARN_LOOP, fmk_mml_first_loop(self->score, BGM_FM_TRACKS),
                     "a seamless repeat would take %zu bytes, too many for %04Xh; the data is one "
                     "pass, of %u frames",
                     repeat_size, self->options->org, survey->pass_ticks);
    } else if (survey->looping != 0) {
        fmk_mml_warn(&self->report, FMK_WARN_LOOP, fmk_mml_first_loop(self->score, BGM_FM_TRACKS),
                     "FM BIOS data has no loop point, and a repeat from the start would not be "
                     "seamless; the data is one pass, of %u frames",
                     survey->pass_ticks);
    }
    return encode(self, &pass->song, err);
}

static fmk_status build_whole(compiler *self, fmk_error *err)
{
    bgm_lowering pass;
    fmk_status status =
        fmk_bgm_lower(&pass, self->score, 0, self->score->survey.pass_ticks, &self->report, err);
    if (status == FMK_OK) {
        status = build_repeat_or_pass(self, &pass, err);
    }
    fmk_bgm_lowering_free(&pass);
    return status;
}

static fmk_status build_part(compiler *self, fmk_error *err)
{
    const char *name = fmk_score_file(self->score, 0);
    if (self->score->survey.looping == 0) {
        return FMK_FAIL(err, FMK_ERR_RANGE, "%s: the song has no endless loop, and so no parts",
                        name);
    }
    bgm_split split;
    FMK_TRY(fmk_bgm_find_split(self->score, &split, err));
    const mml_place place = fmk_mml_first_loop(self->score, BGM_FM_TRACKS);
    if (!split.periodic) {
        fmk_mml_warn(&self->report, FMK_WARN_LOOP, place,
                     "the tracks' loops do not come together soon enough; the nearest loop is "
                     "taken, of %u frames",
                     split.ticks);
    } else if (split.cut_notes > 0) {
        fmk_mml_warn(&self->report, FMK_WARN_LOOP, place,
                     "some note sounds at every frame of the loop; at the best place to join, "
                     "frame %u, the BIOS cuts %zu",
                     split.from, split.cut_notes);
    }
    if (self->options->part == FMK_BGM_LOOP) {
        self->stats.seamless = split.periodic && split.cut_notes == 0;
        return build(self, split.from, split.from + split.ticks, err);
    }
    /* A song of no length would hang the BIOS, so a loop with nothing before it introduces itself.
     */
    return build(self, 0, split.from == 0 ? split.ticks : split.from, err);
}

static fmk_status try_on_driver(compiler *self, fmk_error *err)
{
    /* The library of an empty ROM: which voices are at hand matters only to a preview. */
    const fmk_fmbios_voices any_voices = {.count = 128};
    const fmk_fmbios_options options = {.name = fmk_score_file(self->score, 0),
                                        .video = self->score->options.video,
                                        .voices = &any_voices};
    fmk_stream *stream = NULL;
    FMK_TRY(fmk_fmbios_open(&stream, self->image, &options, self->report.diags, err));
    self->stats.tick_cycles = fmk_stream_describe(stream)->tick_cycles;
    self->stats.worst_tick_cycles = fmk_stream_describe(stream)->worst_tick_cycles;
    fmk_stream_free(stream);
    return FMK_OK;
}

fmk_status fmk_score_to_bgm(fmk_image *out, fmk_bgm_stats *stats, const fmk_score *score,
                            const fmk_bgm_options *options, fmk_diags *diags, fmk_error *err)
{
    *out = (fmk_image){0};
    if (score->target != FMK_TARGET_MSX_MUSIC) {
        return FMK_FAIL(err, FMK_ERR_RANGE,
                        "%s: FM BIOS data is for msx-music, and the target is %s",
                        fmk_score_file(score, 0), fmk_target_name(score->target));
    }
    compiler self = {score, options, {.source = &score->source, .diags = diags}, .image = out};
    fmk_bgm_warn_of_losses(score, &self.report);
    fmk_status status = (options->part == FMK_BGM_WHOLE ? build_whole : build_part)(&self, err);
    if (status == FMK_OK) {
        status = fmk_in_file(fmk_score_file(score, 0),
                             fmk_image_check_place(out->bytes.size, options->org, err), err);
    }
    if (status == FMK_OK && stats != NULL) {
        status = try_on_driver(&self, err);
    }
    if (status == FMK_OK) {
        status = fmk_mml_verdict(&self.report, err);
    }
    if (status != FMK_OK) {
        fmk_image_free(out);
    } else if (stats != NULL) {
        *stats = self.stats;
    }
    return status;
}
