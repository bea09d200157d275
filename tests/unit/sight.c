#include "sight/sight.h"

#include "base/text.h"
#include "unit.h"

enum { ROWS = 7, PITCH = 8, WHITE = 0xFFFFFF, BLUE = 0x2020C0, RED = 0xE04030, GREY = 0x808080 };

// A font that is not among the built-in shapes. The last three glyphs are no Latin letters.
static const char characters[] = "AEFILMOPSV0128あいう";
static const char *const font_rows[ROWS] = {
    "..##... ######. ######. .####.. ##..... ##...## .####.. #####.. .#####. ##..##. .####.. "
    "..##... .####.. .####.. #.#.#.. #....#. .###...",
    ".####.. ##..... ##..... ..##... ##..... ###.### ##..##. ##..##. ##..... ##..##. ##..##. "
    "####... ##..##. ##..##. ######. #....#. .......",
    "##..##. ##..... ##..... ..##... ##..... ##.#.## ##..##. ##..##. ##..... ##..##. ##.###. "
    "..##... ....##. ##..##. ..#.... #..#.#. #####..",
    "##..##. ####... ####... ..##... ##..... ##.#.## ##..##. ##..##. .####.. ##..##. ###.##. "
    "..##... ..###.. .####.. .####.. #..#... ..#..#.",
    "######. ##..... ##..... ..##... ##..... ##...## ##..##. #####.. ....##. .####.. ##..##. "
    "..##... .##.... ##..##. #.#..#. #...... .....#.",
    "##..##. ##..... ##..... ..##... ##..... ##...## ##..##. ##..... ....##. .####.. ##..##. "
    "..##... ##..... ##..##. #.#..#. ##..... #...#..",
    "##..##. ######. ##..... .####.. ######. ##...## .####.. ##..... #####.. ..##... .####.. "
    "######. ######. .####.. .#..#.. .#..... ####...",
};

typedef struct {
    uint32_t colour;
    uint32_t last_row; // its colour, if that is another
    int scale;         // 0 counts as 1
    int pitch;         // 0 counts as PITCH
} Style;

static Picture paper(uint32_t colour)
{
    Picture picture = picture_new(256, 96);
    picture_fill(&picture, picture_bounds(&picture), colour);
    return picture;
}

static int index_of(uint32_t code)
{
    int index = 0;
    for (const char *rest = characters; *rest; index++) {
        if (utf8_take(&rest) == code)
            return index;
    }
    return -1;
}

static void draw(Picture *picture, int left, int top, const char *text, Style style)
{
    int scale = style.scale ? style.scale : 1;
    for (; *text; left += scale * (style.pitch ? style.pitch : PITCH)) {
        int index = index_of(utf8_take(&text));
        for (int y = 0; y < ROWS && index >= 0; y++) {
            uint32_t colour = y == ROWS - 1 && style.last_row ? style.last_row : style.colour;
            for (int x = 0; x < PITCH - 1; x++) {
                if (font_rows[y][index * PITCH + x] == '#')
                    picture_fill(picture, (Rect){left + x * scale, top + y * scale, scale, scale},
                                 colour);
            }
        }
    }
}

static bool sees(const Picture *picture, const Font *font, const char *phrase)
{
    Rect found;
    return sight_find(picture, picture_bounds(picture), phrase, font, &found);
}

static void assert_seen_at(const Picture *picture, Rect area, const char *phrase, Rect expected)
{
    Rect found;
    assert_true(sight_find(picture, area, phrase, NULL, &found));
    assert_memory_equal(&found, &expected, sizeof found);
}

TEST(gives_the_bounds_of_the_topmost_match_in_the_area)
{
    Picture picture = paper(BLUE);
    draw(&picture, 101, 13, "SAMPLE", (Style){WHITE});
    draw(&picture, 3, 50, "SAMPLE", (Style){RED, .scale = 2});
    // Five cells, and the six columns of the E.
    assert_seen_at(&picture, picture_bounds(&picture), "SAMPLE", (Rect){101, 13, 46, 7});
    assert_seen_at(&picture, (Rect){1, 30, 200, 60}, "sample", (Rect){3, 50, 92, 14});
    picture_free(&picture);
}

TEST(no_changed_letter_or_digit_matches)
{
    Font *font = font_new();
    Picture picture = paper(0);
    char phrase[] = "SAMPLE 1280";
    draw(&picture, 9, 20, phrase, (Style){WHITE});
    assert_true(sees(&picture, font, phrase));
    for (char *place = phrase; *place; place++) {
        char right = *place;
        const char *others = right > '9' ? "ABCDEFGHIJKLMNOPQRSTUVWXYZ" : "0123456789";
        for (; *others; others++) {
            *place = *others;
            assert_int_equal(sees(&picture, font, phrase), *others == right);
        }
        *place = right;
    }
    picture_free(&picture);
    font_free(font);
}

TEST(a_phrase_has_whole_words_and_its_own_spaces)
{
    Font *font = font_new();
    Picture picture = paper(0);
    draw(&picture, 8, 8, "LEVEL 12", (Style){WHITE});
    draw(&picture, 8, 24, "LIFE008", (Style){WHITE});
    draw(&picture, 8, 40, "SAVE     FILE", (Style){WHITE});
    draw(&picture, 48, 40, "ALL", (Style){RED});
    const char *shown[] = {"LEVEL", "12", "LEVEL   12", "LIFE", "008", "SAVE ALL FILE"};
    const char *absent[] = {"LEVEL 1", "LEVEL 2", "EVEL", "LEVEL12", "LEV EL", "00", "SAVE FILE"};
    for (size_t i = 0; i < sizeof shown / sizeof shown[0]; i++)
        assert_true(sees(&picture, font, shown[i]));
    for (size_t i = 0; i < sizeof absent / sizeof absent[0]; i++)
        assert_false(sees(&picture, font, absent[i]));
    picture_free(&picture);
    font_free(font);
}

TEST(sees_through_shadows_patterns_and_shading)
{
    Font *font = font_new();
    Picture picture = paper(0);
    for (int y = 0; y < picture.height; y++) {
        for (int x = y % 2; x < picture.width; x += 2)
            *picture_at(&picture, x, y) = BLUE;
    }
    draw(&picture, 9, 9, "SAVE", (Style){GREY});
    draw(&picture, 8, 8, "SAVE", (Style){WHITE});
    draw(&picture, 8, 30, "SAME", (Style){WHITE, RED});
    draw(&picture, 8, 50, "LOSE", (Style){WHITE, .pitch = 6});
    assert_true(sees(&picture, font, "SAVE"));
    assert_true(sees(&picture, font, "SAME"));
    assert_true(sees(&picture, font, "LOSE"));
    // The white rows alone show this.
    assert_false(sees(&picture, font, "SAMF"));
    picture_free(&picture);
    font_free(font);
}

TEST(a_descender_may_touch_the_next_line)
{
    static const char *const small_g[] = {".#####", "##..##", "##..##", "##..##",
                                          ".#####", "....##", "#####."};
    Font *font = font_new();
    Picture picture = paper(0);
    draw(&picture, 8, 8, "SA E", (Style){WHITE});
    for (int y = 0; y < ROWS; y++) {
        for (int x = 0; small_g[y][x]; x++)
            *picture_at(&picture, 24 + x, 10 + y) = small_g[y][x] == '#' ? WHITE : 0;
    }
    draw(&picture, 8, 17, "LIFE", (Style){WHITE});
    assert_true(sees(&picture, font, "SAgE"));
    assert_false(sees(&picture, font, "SAqE"));
    picture_free(&picture);
    font_free(font);
}

TEST(a_letter_is_no_zero_if_the_font_has_another)
{
    Font *font = font_new();
    Picture picture = paper(0);
    draw(&picture, 8, 8, "LOSE 100", (Style){WHITE});
    assert_true(sees(&picture, font, "LOSE 100"));
    assert_false(sees(&picture, font, "L0SE"));
    picture_free(&picture);
    font_free(font);
}

TEST(bars_and_noise_are_no_text)
{
    Font *font = font_new();
    Picture picture = paper(0);
    for (int x = 20; x < 44; x += 8)
        picture_fill(&picture, (Rect){x, 4, 2, 7}, WHITE);
    picture_fill(&picture, (Rect){100, 4, 2, 7}, WHITE);
    uint32_t random = 1;
    for (uint32_t *pixel = picture_at(&picture, 0, 20);
         pixel < picture.pixels + picture_area(&picture); pixel++) {
        random = random * 1664525 + 1013904223;
        *pixel = random >> 8;
    }
    const char *phrases[] = {"1", "I", "111", "OK", "LEVEL"};
    for (size_t i = 0; i < sizeof phrases / sizeof phrases[0]; i++)
        assert_false(sees(&picture, font, phrases[i]));
    picture_free(&picture);
    font_free(font);
}

TEST(a_taught_phrase_gives_glyphs_for_other_phrases_and_colours)
{
    Font *font = font_new();
    Error error;
    Picture picture = paper(BLUE);
    draw(&picture, 8, 8, "あいう あ", (Style){WHITE});
    draw(&picture, 21, 41, "ういあ 12", (Style){RED});
    assert_int_equal(sight_unknown_character("A い", font), 0x3044);
    assert_false(sees(&picture, font, "ういあ"));
    assert_false(font_learn_phrase(font, &picture, (Rect){6, 6, 60, 12}, "あいい あ", &error));
    assert_true(font_learn_phrase(font, &picture, (Rect){6, 6, 60, 12}, "あいう あ", &error));
    assert_int_equal(sight_unknown_character("A い", font), 0);
    assert_true(sees(&picture, font, "ういあ 12"));
    assert_false(sees(&picture, font, "うああ 12"));
    picture_free(&picture);
    font_free(font);
}

TEST(a_phrase_is_taught_without_a_region_if_it_fits_one_place)
{
    Font *font = font_new();
    Error error;
    Picture picture = paper(0);
    draw(&picture, 8, 8, "SAMPLE", (Style){WHITE});
    draw(&picture, 8, 30, "あいあ うう", (Style){WHITE});
    draw(&picture, 8, 60, "いうい ああ", (Style){WHITE});
    assert_false(font_learn_phrase(font, &picture, picture_bounds(&picture), "XYX ZZ", &error));
    picture_fill(&picture, (Rect){0, 60, 256, 8}, 0);
    assert_false(font_learn_phrase(font, &picture, picture_bounds(&picture), "KNIGHT", &error));
    assert_true(font_learn_phrase(font, &picture, picture_bounds(&picture), "XYX ZZ", &error));
    draw(&picture, 8, 60, "ういあ", (Style){RED});
    assert_true(sees(&picture, font, "ZYX"));
    picture_free(&picture);
    font_free(font);
}

TEST(a_phrase_that_can_be_seen_is_taught_from_its_own_place)
{
    Font *font = font_new();
    Error error;
    Picture picture = paper(0);
    // Both lines have four different glyphs.
    draw(&picture, 8, 8, "あいう8", (Style){WHITE});
    draw(&picture, 8, 60, "FILM", (Style){WHITE});
    assert_true(font_learn_phrase(font, &picture, picture_bounds(&picture), "FILM", &error));
    Rect found;
    assert_true(sight_find(&picture, picture_bounds(&picture), "FILM", font, &found));
    assert_int_equal(found.y, 60);
    picture_free(&picture);
    font_free(font);
}

TEST(a_sheet_overrides_the_built_in_shapes)
{
    Font *font = font_new();
    Error error;
    Picture sheet = picture_new(3 * PITCH, 2 * PITCH), picture = paper(WHITE);
    picture_fill(&sheet, picture_bounds(&sheet), BLUE);
    draw(&sheet, 0, 0, "あLE", (Style){WHITE});
    draw(&sheet, 0, PITCH, "いS", (Style){WHITE});
    draw(&picture, 30, 30, "SいあL", (Style){RED});
    draw(&picture, 30, 50, "SEAL", (Style){RED});
    assert_false(font_learn_sheet(font, &sheet, "ABCDEFG", PITCH, PITCH, &error));
    assert_false(font_learn_sheet(font, &sheet, "A", 0, PITCH, &error));
    assert_true(font_learn_sheet(font, &sheet, "Ж L\nЯ5", PITCH, PITCH, &error));
    assert_true(sees(&picture, font, "5ЯЖL"));
    assert_true(sees(&picture, font, "5LAL"));
    assert_false(sees(&picture, font, "SEAL"));
    picture_free(&sheet);
    picture_free(&picture);
    font_free(font);
}

TEST(refuses_a_phrase_that_nobody_could_see)
{
    Error error;
    char phrase[SIGHT_LONGEST_PHRASE + 2] = {0};
    memset(phrase, 'A', SIGHT_LONGEST_PHRASE);
    assert_true(sight_check_phrase(phrase, &error));
    phrase[SIGHT_LONGEST_PHRASE] = 'A';
    assert_false(sight_check_phrase(phrase, &error));
    assert_false(sight_check_phrase("  ", &error));
    assert_false(sight_check_phrase("A\nB", &error));
    assert_false(sight_check_phrase("\xFF", &error));
}
