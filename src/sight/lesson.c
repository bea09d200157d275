#include "sight/lesson.h"

#include <assert.h>

#include "sight/character.h"

static int bottom_of(const Example *example)
{
    return example->top + example->glyph.height;
}

static bool is_upright(uint32_t code)
{
    return is_digit(code) || (code >= 'A' && code <= 'Z' && code != 'J' && code != 'Q');
}

void font_learn_examples(Font *font, const Example *examples, int count)
{
    assert(count > 0);
    int top = examples[0].top, bottom = bottom_of(&examples[0]);
    const Example *upright = NULL;
    for (const Example *example = examples; example < examples + count; example++) {
        top = MIN(top, example->top);
        bottom = MAX(bottom, bottom_of(example));
        if (is_upright(example->code) && (!upright || is_digit(upright->code)))
            upright = example;
    }
    assert(bottom - top <= SIGHT_LARGEST_GLYPH);
    // Without a capital or a digit to go by, the line has all the rows.
    int line_top = upright ? upright->top : top;
    int line_height = upright ? upright->glyph.height : bottom - top;
    for (const Example *example = examples; example < examples + count; example++) {
        Taught taught = {example->code,           example->glyph, line_height,
                         example->top - line_top, bottom - top,   line_top - top};
        font_add_taught(font, &taught);
    }
}
