#define THIS_FILE "esm_chem_states.F90"
#include "return_on_error.h"

!> The fields of the import and export states: advertising them, realizing them, and binding their memory.
module esm_chem_states
  use ESMF
  use NUOPC
  use esm_chem
  use esm_chem_field_views, only: view_field
  use esm_chem_geometry, only: columns, locate_columns, number_columns
  use esm_chem_log, only: log_failure, log_outcome
  implicit none
  private
  public :: advertise_fields, remove_unconnected, realize_fields, bind_fields, bind_geometry, list_fields

contains

  subroutine advertise_fields(chemistry, role, state, rc)
    type(esm_chem_instance), intent(in) :: chemistry
    integer, intent(in) :: role
    type(ESMF_State), intent(inout) :: state
    integer, intent(out) :: rc
    type(esm_chem_field_info), allocatable :: list(:)
    integer :: index, status

    call chemistry%fields(role, list, status)
    call log_outcome(status, rc)
    RETURN_ON_ERROR
    do index = 1, size(list)
      associate (name => list(index)%name, units => list(index)%units)
        if (.not. NUOPC_FieldDictionaryHasEntry(name)) call NUOPC_FieldDictionaryAddEntry(name, units, rc=rc)
        RETURN_ON_ERROR
        call NUOPC_Advertise(state, name, TransferOfferGeomObject="cannot provide", SharePolicyField="share", rc=rc)
        RETURN_ON_ERROR
      end associate
    end do
  end subroutine

  !> NUOPC stops on an import that nothing provides. Whether one may be absent is for the component to say.
  subroutine remove_unconnected(state, rc)
    type(ESMF_State), intent(inout) :: state
    integer, intent(out) :: rc
    character(ESMF_MAXSTR), allocatable :: names(:)
    integer :: index

    call list_fields(state, names, rc)
    RETURN_ON_ERROR
    do index = 1, size(names)
      if (.not. NUOPC_IsConnected(state, trim(names(index)))) call ESMF_StateRemove(state, names(index:index), rc=rc)
      RETURN_ON_ERROR
    end do
  end subroutine

  !> Allocate, as zeros, the fields that the host does not share.
  subroutine realize_fields(state, rc)
    type(ESMF_State), intent(inout) :: state
    integer, intent(out) :: rc
    character(ESMF_MAXSTR), allocatable :: names(:)
    type(ESMF_Field) :: field
    type(ESMF_FieldStatus_Flag) :: status
    integer :: index

    call list_fields(state, names, rc)
    RETURN_ON_ERROR
    do index = 1, size(names)
      call ESMF_StateGet(state, trim(names(index)), field, rc=rc)
      RETURN_ON_ERROR
      call ESMF_FieldGet(field, status=status, rc=rc)
      RETURN_ON_ERROR
      if (status == ESMF_FIELDSTATUS_COMPLETE) cycle
      call NUOPC_Realize(state, fieldName=trim(names(index)), field=field, rc=rc)
      RETURN_ON_ERROR
      call ESMF_FieldFill(field, dataFillScheme="const", const1=0.0_ESMF_KIND_R8, rc=rc)
      RETURN_ON_ERROR
    end do
  end subroutine

  !> Bind each DE of each field as a block, and pass on its units and the metadata of its Array.
  subroutine bind_fields(chemistry, role, state, blocks, rc)
    type(esm_chem_instance), intent(in) :: chemistry
    integer, intent(in) :: role
    type(ESMF_State), intent(in) :: state
    type(columns), intent(in) :: blocks(0:)
    integer, intent(out) :: rc
    character(ESMF_MAXSTR), allocatable :: names(:)
    type(ESMF_Field) :: field
    type(ESMF_Array) :: array
    type(ESMF_Info) :: info
    type(esm_chem_array) :: view
    character(ESMF_MAXSTR) :: units
    integer :: index, de, status

    call list_fields(state, names, rc)
    RETURN_ON_ERROR
    do index = 1, size(names)
      call ESMF_StateGet(state, trim(names(index)), field, rc=rc)
      RETURN_ON_ERROR
      call check_same_columns(field, trim(names(index)), blocks, rc)
      RETURN_ON_ERROR
      do de = 0, size(blocks) - 1
        call view_field(field, de, view, rc)
        RETURN_ON_ERROR
        call chemistry%bind(role, names(index), view, status, block=de)
        call log_outcome(status, rc)
        RETURN_ON_ERROR
      end do
      call NUOPC_FieldDictionaryGetEntry(trim(names(index)), canonicalUnits=units, rc=rc)
      RETURN_ON_ERROR
      call chemistry%set_attribute(trim(names(index))//":units", units, status)
      call log_outcome(status, rc)
      RETURN_ON_ERROR
      if (role /= esm_chem_import) cycle
      call ESMF_FieldGet(field, array=array, rc=rc)
      RETURN_ON_ERROR
      call ESMF_InfoGetFromHost(array, info, rc=rc)
      RETURN_ON_ERROR
      call chemistry%set_attribute(names(index), ESMF_InfoDump(info), status)
      call log_outcome(status, rc)
      RETURN_ON_ERROR
    end do
  end subroutine

  !> Fields that are decomposed differently can have the same shape, and would be paired with the wrong columns.
  subroutine check_same_columns(field, name, blocks, rc)
    type(ESMF_Field), intent(in) :: field
    character(*), intent(in) :: name
    type(columns), intent(in) :: blocks(0:)
    integer, intent(out) :: rc
    integer, allocatable :: numbers(:)
    integer :: de, de_count
    logical :: same

    call ESMF_FieldGet(field, localDeCount=de_count, rc=rc)
    RETURN_ON_ERROR
    same = de_count == size(blocks)
    do de = 0, de_count - 1
      if (.not. same) exit
      call number_columns(field, de, numbers, rc)
      RETURN_ON_ERROR
      same = size(numbers) == size(blocks(de)%numbers)
      if (same) same = all(numbers == blocks(de)%numbers)
    end do
    if (.not. same) call log_failure("field "//name//" is not on the columns of the first import. Put all fields "// &
                                     "on one geometry, and share all of them or none.", rc)
  end subroutine

  !> Bind the position and number of each column, which `blocks` then holds. Call this before bind_fields,
  !> so that a host's own position fields replace them.
  subroutine bind_geometry(chemistry, state, blocks, rc)
    type(esm_chem_instance), intent(in) :: chemistry
    type(ESMF_State), intent(in) :: state
    type(columns), allocatable, target, intent(out) :: blocks(:)
    integer, intent(out) :: rc
    character(ESMF_MAXSTR), allocatable :: names(:)
    type(ESMF_Field) :: field
    type(esm_chem_array) :: outline
    character(64) :: text
    integer :: de, de_count

    call list_fields(state, names, rc)
    RETURN_ON_ERROR
    de_count = 0
    if (size(names) > 0) then
      call ESMF_StateGet(state, trim(names(1)), field, rc=rc)
      RETURN_ON_ERROR
      call ESMF_FieldGet(field, localDeCount=de_count, rc=rc)
      RETURN_ON_ERROR
    end if
    allocate (blocks(0:de_count - 1))
    do de = 0, de_count - 1
      call view_field(field, de, outline, rc)
      RETURN_ON_ERROR
      call locate_columns(field, de, blocks(de), rc)
      RETURN_ON_ERROR
      call bind_list("column_index", esm_chem_view(blocks(de)%numbers))
      RETURN_ON_ERROR
      if (.not. allocated(blocks(de)%degrees)) cycle
      call bind_list("longitude", esm_chem_view(blocks(de)%degrees(:, 1)))
      RETURN_ON_ERROR
      call bind_list("latitude", esm_chem_view(blocks(de)%degrees(:, 2)))
      RETURN_ON_ERROR
    end do
    write (text, "(i0, a, i0, a)") sum([(size(blocks(de)%numbers), de=0, de_count - 1)]), " columns in ", de_count, " DE(s)"
    call ESMF_LogWrite("esm-chem: "//trim(text), ESMF_LOGMSG_INFO, rc=rc)

  contains

    !> Bind one value for each column, folded into the horizontal shape of the fields.
    subroutine bind_list(name, list)
      character(*), intent(in) :: name
      type(esm_chem_array), intent(in) :: list
      type(esm_chem_array) :: folded
      integer :: status

      folded = list
      call ESMF_FieldGet(field, geomDimCount=folded%rank, rc=rc)
      RETURN_ON_ERROR
      folded%shape(:2) = outline%shape(:2)
      folded%strides(2) = list%strides(1)*outline%shape(1)
      call chemistry%bind(esm_chem_import, name, folded, status, block=de)
      call log_outcome(status, rc)
    end subroutine

  end subroutine

  subroutine list_fields(state, names, rc)
    type(ESMF_State), intent(in) :: state
    character(ESMF_MAXSTR), allocatable, intent(out) :: names(:)
    integer, intent(out) :: rc
    integer :: count

    call ESMF_StateGet(state, itemCount=count, rc=rc)
    RETURN_ON_ERROR
    allocate (names(count))
    if (count > 0) call ESMF_StateGet(state, itemNameList=names, rc=rc)
  end subroutine

end module
