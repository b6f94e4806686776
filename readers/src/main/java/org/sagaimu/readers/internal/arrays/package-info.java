/** Files of named arrays, from NumPy, MATLAB, HDF5 and sktime, presented as tables or as windows. */
package org.sagaimu.readers.internal.arrays;
