% Times GeoPDEs' solve_stokes with Taylor-Hood elements on its thick quarter annulus (radii 1 and 2, height 1):
% geopdes_stokes.m FOLDER DEGREE SUBDIVISIONS, where FOLDER holds GeoPDEs' inst and src. Prints JSON.
folder = argv (){1};
degree = str2double (argv (){2}) * [1, 1, 1];
pkg load nurbs;
warning ("off", "Octave:data-file-in-path");
addpath (genpath (fullfile (folder, "inst")));
addpath (fullfile (folder, "src")); % added last, so that the compiled operators come first

stack = @(a, b, c) cat (1, reshape (a, [1, size(a)]), reshape (b, [1, size(b)]), reshape (c, [1, size(c)]));
velocity = @(x, y, z, varargin) stack (sin (x) .* cos (y), -sin (y) .* cos (x), sin (x));
problem.geo_name = fullfile (folder, "inst", "examples", "geometry_files", "geo_thick_ring.txt");
problem.drchlt_sides = 1:6;
problem.nmnn_sides = [];
problem.viscosity = @(x, y, z) ones (size (x));
problem.f = @(x, y, z) stack (2 * sin (x) .* cos (y) + z, -2 * sin (y) .* cos (x), sin (x) + x); % the pressure is x z
problem.h = velocity;
method = struct ("element_name", "th", "degree", degree, "regularity", degree - 1, "nquad", degree + 2, ...
                 "nsub", str2double (argv (){3}) * [1, 1, 1]);

tic;
[~, mesh, velocities, u, pressures] = solve_stokes (problem, method);
seconds = toc;

compiled = endsWith (which ("op_gradu_gradv"), ".oct");
printf ('{"seconds": %.9g, "dofs": %d, "note": "%s operators, direct solver, L2 error %.4g"}\n', seconds, ...
        velocities.ndof + pressures.ndof, merge (compiled, "compiled", "interpreted"), sp_l2_error (velocities, mesh, u, velocity));
