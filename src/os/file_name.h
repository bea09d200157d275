// Names for output files that are made from a user's text, such as the name of a file in a zip.
#pragma once

// A copy of the relative path that the host can store. Each byte that the host forbids in a name
// becomes %XX. The caller frees it.
char *file_name_escape(const char *path);
