% Times CHOLMOD's ordering, factorization and one solve, through backslash: cholmod_solve.m FILE. Prints JSON.
% FILE holds a symmetric matrix in CSR form, both triangles, indices from 0, in the machine's byte order:
% the size and the row starts as int32, the columns as int32, the values as float64.
file = fopen (argv (){1}, "r");
n = fread (file, 1, "int32");
row_starts = fread (file, n + 1, "int32");
columns = fread (file, row_starts(end), "int32");
values = fread (file, row_starts(end), "float64");
fclose (file);
A = sparse (columns + 1, repelem ((1:n)', diff (row_starts)), values, n, n);
clear columns values;
b = A * ones (n, 1);

spparms ("bandden", 1); % A dense band would go to LAPACK.
% Octave picks CHOLMOD by this type. Finding it out is no part of CHOLMOD's time.
if (! strcmpi (matrix_type (A), "positive definite"))
  error ("Octave takes the matrix as '%s' and would not call CHOLMOD", matrix_type (A));
end
tic;
x = A \ b;
seconds = toc;

% Where Cholesky fails, backslash silently goes on with LU and changes the type.
if (! strcmpi (matrix_type (A), "positive definite") || ! (norm (b - A * x) <= 1e-8 * norm (b)))
  error ("CHOLMOD did not solve the system; is the matrix positive definite?");
end
% With the reference BLAS, CHOLMOD is several times slower.
blas = regexp (version ("-blas"), '^[\w ]*\w', "match", "once");
printf ('{"seconds": %.9g, "unknowns": %d, "note": "%s"}\n', seconds, n, blas);
