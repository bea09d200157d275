// Shows the UTF-8 of the standard streams on a console, whatever its code page is.
#pragma once

// Puts the standard streams in binary mode, and prepares those that go to a console.
void console_attach_streams(void);
