:- module(commands, [command//1]).

/** <module> Spoken commands to a house, such as "turn on the lamp in the hall"

The meaning of a command is a list of switch(Device, Room, State).
*/

command([Action|Actions]) --> action(Action), ( [and], command(Actions) | { Actions = [] } ).

action(switch(Device, Room, State)) --> [turn], state(State), device(Device, Room).
action(switch(Device, Room, State)) --> [turn], device(Device, Room), state(State).

state(on) --> [on].
state(off) --> [off].

device(Device, Room) --> [the,Device,in,the,Room], { installed(Device, Room) }.
device(Device, Room) --> [the,Room,Device], { installed(Device, Room) }.

installed(lamp, hall).
installed(light, hall).
installed(light, kitchen).
installed(fan, kitchen).
installed(heater, study).
