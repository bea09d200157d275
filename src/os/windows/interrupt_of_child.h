// When a console is closed, Windows tells its processes one at a time, the newest first, and waits
// for each to end. So a parent learns of it from the end of a child.
#pragma once

// Notes a request to stop, as if this process had got it.
void interrupt_note_from_child(void);
