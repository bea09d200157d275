#include "report/film.h"

#include <stdlib.h>

static void free_action(const FilmAction *action)
{
    for (size_t i = 0; i < action->line_count; i++) {
        free(action->lines[i].file);
        free(action->lines[i].text);
    }
    free(action->lines);
    free(action->name);
    free(action->kind);
}

void film_free(Film *film)
{
    for (size_t i = 0; i < film->action_count; i++)
        free_action(&film->actions[i]);
    for (size_t i = 0; i < film->earlier_input_count; i++)
        free(film->earlier_inputs[i].input);
    for (size_t i = 0; i < film->typing_count; i++)
        free(film->typings[i].text);
    free(film->typings);
    free(film->actions);
    free(film->captions);
    free(film->earlier_inputs);
    *film = (Film){0};
}
