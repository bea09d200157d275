// Lists a test's actions for its result, each with the text of its lines.
#pragma once

#include "golden/film_shots.h"

// Adds a caption for each shot, and the actions that led to it. Between two shots, all calls from
// one place become one action, so a loop is as short as in the script.
void film_describe_actions(const ActionLog *log, const Shots *shots, Film *film);
