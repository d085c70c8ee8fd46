:- module(tabled_pp, []).

/** <module> The PP-attachment grammar under tabling
*/

:- table s//3, vp//3, np//3, noun//3, pp//3.

term_expansion((:- module(_, _)), []).

:- include(examples(grammars/pp_attachment)).
