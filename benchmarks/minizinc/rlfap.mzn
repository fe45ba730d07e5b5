array[int] of set of int: bands;
array[int] of int: band;
array[int, 1..3] of int: apart;
array[int, 1..3] of int: exact;
array[index_set(band)] of var array_union(bands): f;

constraint forall(i in index_set(band))(f[i] in bands[band[i]]);
constraint forall(e in index_set_1of2(exact))(
    let { var {-exact[e, 3], exact[e, 3]}: gap } in (f[exact[e, 1]] - f[exact[e, 2]] = gap) :: domain);
constraint forall(a in index_set_1of2(apart))(abs(f[apart[a, 1]] - f[apart[a, 2]]) > apart[a, 3]);

solve :: int_search(f, dom_w_deg, indomain_min) :: restart_geometric(1.5, 100) satisfy;
