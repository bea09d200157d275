#include "report/report.h"

bool report_open(Report *report, const char *json_path, Error *error)
{
    *report = (Report){.has_json = json_path != NULL};
    console_open(&report->console);
    return !json_path || json_open(&report->json, json_path, error);
}

void report_add(Report *report, const TestResult *result)
{
    report->counts[result->status]++;
    console_add(&report->console, result);
    if (report->has_json)
        json_add(&report->json, result);
}

bool report_close(Report *report, Error *error)
{
    console_close(&report->console, report->counts);
    return !report->has_json || json_close(&report->json, report->counts, error);
}
