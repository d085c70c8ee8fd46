:- module(install, [install/0]).
:- use_module(library(prolog_pack)).
:- use_module(library(settings)).

/** <module> Install the pack from the source and into the folder named on the command line
*/

install :-
    current_prolog_flag(argv, Argv),
    once(append(_, [Source, Folder], Argv)),
    % With no pack server to ask, no version of pack_install/2 can reach the network.
    set_setting(prolog_pack:server, ''),
    pack_install(Source,
                 [ interactive(false),
                   package_directory(Folder), inquiry(false),   % up to 9.0
                   pack_directory(Folder), register(false)      % from 9.2
                 ]).
