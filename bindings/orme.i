// What the R, Java and C# interfaces share. Each sets its module and its typemaps, then includes this file.
%{
#include <orme.h>
%}

// A callback into a managed runtime is not offered: sharding is for C and C++.
%ignore orme_allreduce;
%ignore orme_set_allreduce;
// Their arrays come whole.
%ignore orme_push_pieces;

%include "orme.h"
