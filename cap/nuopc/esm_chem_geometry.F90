#define THIS_FILE "esm_chem_geometry.F90"
#include "return_on_error.h"

!> Where the columns of a field are, from its Grid or Mesh.
module esm_chem_geometry
  use ESMF
  use esm_chem_log, only: log_failure
  implicit none
  private
  public :: locate_columns, number_columns

  !> The columns of one DE, in the order of a field's memory.
  type, public :: columns
    !> (column, longitude or latitude) in degrees; not allocated if the geometry does not say.
    real(ESMF_KIND_R8), allocatable :: degrees(:, :)
    !> The DistGrid's sequence indices.
    integer, allocatable :: numbers(:)
  end type

  real(ESMF_KIND_R8), parameter :: degrees_in_a_radian = 57.295779513082320876798_ESMF_KIND_R8

contains

  subroutine number_columns(field, de, numbers, rc)
    type(ESMF_Field), intent(in) :: field
    integer, intent(in) :: de
    integer, allocatable, intent(out) :: numbers(:)
    integer, intent(out) :: rc
    type(ESMF_Array) :: array
    type(ESMF_DistGrid) :: distgrid
    integer :: count

    call ESMF_FieldGet(field, array=array, rc=rc)
    RETURN_ON_ERROR
    call ESMF_ArrayGet(array, distgrid=distgrid, rc=rc)
    RETURN_ON_ERROR
    call ESMF_DistGridGet(distgrid, localDe=de, elementCount=count, rc=rc)
    RETURN_ON_ERROR
    allocate (numbers(count))
    if (count > 0) call ESMF_DistGridGet(distgrid, localDe=de, seqIndexList=numbers, rc=rc)
  end subroutine

  subroutine locate_columns(field, de, found, rc)
    type(ESMF_Field), intent(in) :: field
    integer, intent(in) :: de
    type(columns), intent(out) :: found
    integer, intent(out) :: rc
    type(ESMF_GeomType_Flag) :: geometry
    type(ESMF_CoordSys_Flag) :: system

    call number_columns(field, de, found%numbers, rc)
    RETURN_ON_ERROR
    allocate (found%degrees(size(found%numbers), 2))
    if (size(found%numbers) == 0) return
    call ESMF_FieldGet(field, geomtype=geometry, rc=rc)
    RETURN_ON_ERROR
    if (geometry == ESMF_GEOMTYPE_GRID) then
      call read_grid(field, de, found%degrees, system, rc)
    else if (geometry == ESMF_GEOMTYPE_MESH) then
      call read_mesh(field, found%degrees, system, rc)
    else
      call log_failure("the host's fields must be on a Grid or a Mesh.", rc)
    end if
    RETURN_ON_ERROR
    if (system == ESMF_COORDSYS_SPH_RAD) then
      found%degrees = degrees_in_a_radian*found%degrees
    else if (system /= ESMF_COORDSYS_SPH_DEG) then
      deallocate (found%degrees)
    end if
  end subroutine

  !> `system` comes back as Cartesian also if there are no coordinates.
  subroutine read_grid(field, de, coordinates, system, rc)
    type(ESMF_Field), intent(in) :: field
    integer, intent(in) :: de
    real(ESMF_KIND_R8), intent(out) :: coordinates(:, :)
    type(ESMF_CoordSys_Flag), intent(out) :: system
    integer, intent(out) :: rc
    type(ESMF_Grid) :: grid
    type(ESMF_StaggerLoc) :: location
    type(ESMF_TypeKind_Flag) :: kind
    real(ESMF_KIND_R4), pointer :: line4(:), plane4(:, :)
    real(ESMF_KIND_R8), pointer :: line8(:), plane8(:, :)
    real(ESMF_KIND_R8), allocatable :: line(:)
    integer :: ranks(2), axes(2, 2), counts(2), l(2), u(2), which
    logical :: has_coordinates

    call ESMF_FieldGet(field, grid=grid, staggerloc=location, rc=rc)
    RETURN_ON_ERROR
    call ESMF_GridGet(grid, coordSys=system, coordTypeKind=kind, coordDimCount=ranks, coordDimMap=axes, rc=rc)
    RETURN_ON_ERROR
    call ESMF_GridGetCoord(grid, staggerloc=location, isPresent=has_coordinates, rc=rc)
    RETURN_ON_ERROR
    if (.not. has_coordinates) system = ESMF_COORDSYS_CART
    if (system == ESMF_COORDSYS_CART) return
    call ESMF_GridGet(grid, staggerloc=location, localDE=de, exclusiveCount=counts, rc=rc)
    RETURN_ON_ERROR

    do which = 1, 2
      call ESMF_GridGetCoordBounds(grid, which, staggerloc=location, localDE=de, &
                                   exclusiveLBound=l(:ranks(which)), exclusiveUBound=u(:ranks(which)), rc=rc)
      RETURN_ON_ERROR
      if (ranks(which) == 1 .and. kind == ESMF_TYPEKIND_R4) then
        call ESMF_GridGetCoord(grid, which, staggerloc=location, localDE=de, farrayPtr=line4, rc=rc)
        if (rc == ESMF_SUCCESS) line = real(line4(l(1):u(1)), ESMF_KIND_R8)
      else if (ranks(which) == 1) then
        call ESMF_GridGetCoord(grid, which, staggerloc=location, localDE=de, farrayPtr=line8, rc=rc)
        if (rc == ESMF_SUCCESS) line = line8(l(1):u(1))
      else if (kind == ESMF_TYPEKIND_R4) then
        call ESMF_GridGetCoord(grid, which, staggerloc=location, localDE=de, farrayPtr=plane4, rc=rc)
        if (rc == ESMF_SUCCESS) line = [real(plane4(l(1):u(1), l(2):u(2)), ESMF_KIND_R8)]
      else
        call ESMF_GridGetCoord(grid, which, staggerloc=location, localDE=de, farrayPtr=plane8, rc=rc)
        if (rc == ESMF_SUCCESS) line = [plane8(l(1):u(1), l(2):u(2))]
      end if
      RETURN_ON_ERROR
      ! A coordinate may vary along one axis of the grid only, or be stored with its axes exchanged.
      if (axes(which, 1) == 1) then
        coordinates(:, which) = [reshape(line, counts, pad=line)]
      else
        coordinates(:, which) = [reshape(line, counts, pad=line, order=[2, 1])]
      end if
    end do
  end subroutine

  subroutine read_mesh(field, coordinates, system, rc)
    type(ESMF_Field), intent(in) :: field
    real(ESMF_KIND_R8), intent(out) :: coordinates(:, :)
    type(ESMF_CoordSys_Flag), intent(out) :: system
    integer, intent(out) :: rc
    type(ESMF_Mesh) :: mesh
    type(ESMF_MeshLoc) :: location
    real(ESMF_KIND_R8), allocatable :: points(:)
    integer :: dimensions
    logical :: has_centres

    call ESMF_FieldGet(field, mesh=mesh, meshloc=location, rc=rc)
    RETURN_ON_ERROR
    call ESMF_MeshGet(mesh, coordSys=system, spatialDim=dimensions, elementCoordsIsPresent=has_centres, rc=rc)
    RETURN_ON_ERROR
    if (location == ESMF_MESHLOC_ELEMENT .and. .not. has_centres) system = ESMF_COORDSYS_CART
    if (system == ESMF_COORDSYS_CART) return
    allocate (points(dimensions*size(coordinates, 1)))
    if (location == ESMF_MESHLOC_ELEMENT) then
      call ESMF_MeshGet(mesh, ownedElemCoords=points, rc=rc)
    else
      call ESMF_MeshGet(mesh, ownedNodeCoords=points, rc=rc)
    end if
    RETURN_ON_ERROR
    coordinates(:, 1) = points(1::dimensions)
    coordinates(:, 2) = points(2::dimensions)
  end subroutine

end module
