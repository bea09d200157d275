// The block graphics are those of Unicode's "Symbols for Legacy Computing".
#include "systems/msx/models/charset.h"

enum { FIRST_HIGH_CODE = 0x80 };

// clang-format off
const Charset charset_international = {
    U" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼⟊┴┬┤├┼│─┌┐└┘╳╱╲🮯",
    U"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ"
    U"áíóúñÑªº¿⌐¬½¼¡«»ÃãĨĩÕõŨũĲĳ¾∽◇‰¶§"
    U"▂▚▆🮂▬🮅▎▞▊🮇🮊🮙🮘🭭🭯🭬🭮🮚🮛▘▗▝▖🮖Δ‡ω█▄▌▐▀"
    U"αßΓπΣσµτΦΘΩδ∞∅∈∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ",
    '\\'};

const Charset charset_japanese = {
    U" 月火水木金土日年円時分秒百千万π┴┬┤├┼│─┌┐└┘╳大中小",
    U"♠♥♣♦○●をぁぃぅぇぉゃゅょっ あいうえおかきくけこさしすせそ"
    U"　。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソ"
    U"タチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜"
    U"たちつてとなにぬねのはひふへほまみむめもやゆよらりるれろわん  ",
    U'¥'};

const Charset charset_russian = {
    U" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼⟊┴┬┤├┼│─┌┐└┘╳╱╲🮯",
    U"▂▚▆🮂▬🮅▎▞▊🮇🮊🮙🮘🭭🭯🭬🭮🮚🮛▘▗▝▖🮖Δ‡ω█▄▌▐▀"
    U"αßΓπΣσµτΦΘΩδ∞∅∈∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■¤"
    U"юабцдефгхийклмнопярстужвьызшэщчъ"
    U"ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗШЭЩЧ ",
    '\\'};
// clang-format on

uint32_t charset_character(const Charset *charset, uint8_t code)
{
    if (code >= ' ' && code <= '~')
        return code == '\\' ? charset->backslash : code;
    uint32_t character = ' ';
    if (code < ' ')
        character = charset->low[code];
    else if (code >= FIRST_HIGH_CODE)
        character = charset->high[code - FIRST_HIGH_CODE];
    return character == ' ' ? 0 : character;
}

int charset_code(const Charset *charset, uint32_t character)
{
    if (!character)
        return -1;
    for (int code = 0; code <= UINT8_MAX; code++)
        if (charset_character(charset, (uint8_t)code) == character)
            return code;
    return -1;
}
