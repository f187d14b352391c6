% Times GeoPDEs' stiffness matrix on its quarter annulus (radii 1 and 2), for B-splines of maximal smoothness:
% geopdes_stiffness.m FOLDER DEGREE SUBDIVISIONS, where FOLDER holds GeoPDEs' inst and src. Prints JSON.
folder = argv (){1};
degree = str2double (argv (){2}) * [1, 1];
subdivisions = str2double (argv (){3}) * [1, 1];
pkg load nurbs;
warning ("off", "Octave:data-file-in-path");
addpath (genpath (fullfile (folder, "inst")));
addpath (fullfile (folder, "src")); % added last, so that the compiled operators come first

geometry = geo_load (fullfile (folder, "inst", "examples", "geometry_files", "geo_ring.txt"));
[knots, breaks] = kntrefine (geometry.nurbs.knots, subdivisions - 1, degree, degree - 1);
tic;
[nodes, weights] = msh_set_quad_nodes (breaks, msh_gauss_nodes (degree + 1));
mesh = msh_cartesian (breaks, nodes, weights, geometry);
space = sp_bspline (knots, degree, mesh);
A = op_gradu_gradv_tp (space, space, mesh);
seconds = toc;

compiled = endsWith (which ("op_gradu_gradv"), ".oct");
printf ('{"seconds": %.9g, "dofs": %d, "trace": %.17g, "note": "%s operators"}\n', ...
        seconds, space.ndof, full (trace (A)), merge (compiled, "compiled", "interpreted"));
