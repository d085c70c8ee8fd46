:- module(checkout, []).

/** <module> Lets an example find the library in a built checkout, if it is not installed */

:- (   exists_source(library(packsem))
   ->  true
   ;   prolog_load_context(directory, Examples),
       file_directory_name(Examples, Root),
       pack_attach(Root, [])
   ).
