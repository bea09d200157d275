// The standard streams on Windows.
#pragma once

// Puts the standard streams in binary mode, and prepares those that go to a console.
void terminal_attach_streams(void);
