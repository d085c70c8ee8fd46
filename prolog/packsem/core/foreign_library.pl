:- module(packsem_foreign_library, []).

/** <module> Loads the foreign module that was built for this SWI-Prolog

A module built for another version would load, and give wrong answers. So the build puts
it in a folder named after the version. pack_install/2 does not look there, and so never
takes a tree for built.
*/

load_module :-
    current_prolog_flag(version, Version),
    format(atom(Path), 'swipl-~d/packsem4pl', [Version]),
    (   absolute_file_name(foreign(Path), _,
                           [file_type(executable), access(read), file_errors(fail)])
    ->  use_foreign_library(foreign(Path))
    ;   throw(packsem(not_built))       % unlike an error(_, _), this ends the loading
    ).

:- multifile prolog:message//1.

prolog:message(packsem(not_built)) -->
    { current_prolog_flag(version_data, swi(Major, Minor, Patch, _)) },
    [ 'packsem has not been built for SWI-Prolog ~d.~d.~d.'-[Major, Minor, Patch], nl,
      'Run pack_rebuild(packsem), or in a checkout pack_install(\'.\'), and start Prolog again.'
    ].
prolog:message(unhandled_exception(packsem(not_built))) -->
    prolog:message(packsem(not_built)).

:- load_module.
