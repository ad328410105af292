  subroutine VIEW_OF_ONE_KIND(field, de, rank, view, rc)
    type(ESMF_Field), intent(in) :: field
    integer, intent(in) :: de, rank
    type(esm_chem_array), intent(out) :: view
    integer, intent(out) :: rc
    real(KIND), pointer :: a1(:), a2(:, :), a3(:, :, :), a4(:, :, :, :)
    integer :: l(rank), u(rank)

    select case (rank)
    case (1)
      call ESMF_FieldGet(field, localDe=de, farrayPtr=a1, exclusiveLBound=l, exclusiveUBound=u, rc=rc)
      if (rc == ESMF_SUCCESS) view = esm_chem_view(a1(l(1):u(1)))
    case (2)
      call ESMF_FieldGet(field, localDe=de, farrayPtr=a2, exclusiveLBound=l, exclusiveUBound=u, rc=rc)
      if (rc == ESMF_SUCCESS) view = esm_chem_view(a2(l(1):u(1), l(2):u(2)))
    case (3)
      call ESMF_FieldGet(field, localDe=de, farrayPtr=a3, exclusiveLBound=l, exclusiveUBound=u, rc=rc)
      if (rc == ESMF_SUCCESS) view = esm_chem_view(a3(l(1):u(1), l(2):u(2), l(3):u(3)))
    case default
      call ESMF_FieldGet(field, localDe=de, farrayPtr=a4, exclusiveLBound=l, exclusiveUBound=u, rc=rc)
      if (rc == ESMF_SUCCESS) view = esm_chem_view(a4(l(1):u(1), l(2):u(2), l(3):u(3), l(4):u(4)))
    end select
  end subroutine

#undef VIEW_OF_ONE_KIND
#undef KIND
