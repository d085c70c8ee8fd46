:- module(packsem_vouchers, []).
:- reexport('../program/purity', [declare_purity/1 as vouch, purity_declaration/2 as voucher]).
