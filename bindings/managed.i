// What the Java and C# interfaces share. Each sets its module and its typemaps, then includes this file.

#define OFFER(NAME) %rename("%s") orme_##NAME;
OFFER(last_error) OFFER(last_error_row) OFFER(estimate_f32) OFFER(source_name) OFFER(save) OFFER(feed_save)
OFFER(table_rows) OFFER(table_integers) OFFER(table_numbers) OFFER(table_texts)

// No managed array can reach this limit.
%ignore ORME_MAX_DIM;

%include "orme.i"
