// Tells how well a glyph in a line suits each character, and remembers the answers for one search.
#pragma once

#include "sight/character.h"
#include "sight/line.h"

enum { READER_MOST_GLYPHS = 2048, READER_SLOTS = 2 * READER_MOST_GLYPHS };

typedef struct Specimen Specimen;

// A glyph at its place. Equal glyphs have the same specimen.
typedef struct {
    Specimen *specimen;
    Rect box;
    Stance stance;
} Mark;

typedef struct {
    const Font *font;
    Specimen *specimens[READER_SLOTS]; // a hash table
    int count;
    int effort_left; // about a nanosecond each; the search gives up when it is spent
} Reader;

typedef struct {
    uint32_t code;
    int cost;
} Reading;

void reader_free(Reader *reader);
// As `line_cut`, and counts the effort.
void reader_cut_line(Reader *reader, Line *line, Band band);
// Takes what `line_glyph` takes. Fails also when the reader is full.
bool reader_mark(Reader *reader, const Line *line, int first, int last, int left, int right,
                 Mark *mark);
bool reader_mark_piece(Reader *reader, const Line *line, int index, Mark *mark);
Specimen *reader_specimen(Reader *reader, const Glyph *glyph);
// 0 for a perfect or a taught glyph of the character, and at most FAR.
int reader_cost(Reader *reader, const Mark *mark, uint32_t code);
// The character that suits the mark best.
Reading reader_best(Reader *reader, const Mark *mark);
bool mark_is_solid(const Mark *mark);
bool mark_is_taught(const Mark *mark);
