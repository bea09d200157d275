// Finds the changes of scene in a series of pictures. A scene begins where the picture is far from
// the last scene, and has come to rest. So neither a fade nor steady scrolling makes many scenes.
#pragma once

#include "image/picture.h"

// It may be all zeroes.
typedef struct {
    Picture latest, before; // the first pictures of the last two scenes
} SceneFinder;

// Returns how new the picture's scene is, up to 100; or 0 if no scene begins there.
unsigned scene_finder_judge(SceneFinder *finder, const Picture *picture, const Picture *next);
void scene_finder_free(SceneFinder *finder);
